/* The transition critic's Bellman backup and the actor, for one axis.
 *
 * These are the steps of critic.c for three states and one input. At that fixed size they take a
 * fifth of the instructions, which is what lets a backup fit in every tick. */
#ifndef UNICYCLE_AXIS_KERNEL_H
#define UNICYCLE_AXIS_KERNEL_H

#include "axis.h"
#include "vec3.h"

/* The length of z: the scaled states, and the duty. */
#define UNICYCLE_AXIS_SIZE (UNICYCLE_AXIS_STATES + 1)

/* S, in Q(x, u) = z' S z / 2. */
typedef struct unicycle_axis_kernel {
    float at[UNICYCLE_AXIS_SIZE][UNICYCLE_AXIS_SIZE];
} unicycle_axis_kernel;

/* Sets it to the cost of a single tick, where value iteration starts. */
void unicycle_axis_kernel_reset(unicycle_axis_kernel *kernel);

/* `next` holds the columns of Theta: the next state, per unit of each element of z. Returns the
 * kernel's relative change. */
float unicycle_axis_kernel_backup(unicycle_axis_kernel *kernel,
                                  const vec3 next[UNICYCLE_AXIS_SIZE]);

/* Whether it is positive definite, as it must be for its gain to be of use. */
bool unicycle_axis_kernel_is_definite(const unicycle_axis_kernel *kernel);

/* One element of K = S_uu^-1 S_ux. */
static inline float unicycle_axis_kernel_gain(const unicycle_axis_kernel *kernel, size_t state) {
    return kernel->at[UNICYCLE_DUTY][state] / kernel->at[UNICYCLE_DUTY][UNICYCLE_DUTY];
}

#endif
