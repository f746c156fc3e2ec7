/* The transition critic's Bellman backup and the actor, for one axis.
 *
 * These are the steps of critic.c for three states and one input. At that fixed size they take a
 * seventh of the instructions, which is what lets a backup fit in every tick. */
#ifndef UNICYCLE_AXIS_RICCATI_H
#define UNICYCLE_AXIS_RICCATI_H

#include "../control/axis.h"
#include "../math/vec3.h"

/* The length of z: the scaled states, and the duty. */
#define UNICYCLE_AXIS_SIZE (UNICYCLE_AXIS_STATES + 1)

/* The kernel S of Q(x, u) = z' S z / 2, kept in the form in which it is used. */
typedef struct unicycle_axis_riccati {
    vec3 value[UNICYCLE_AXIS_STATES];   /* the rows of P = S_xx - S_xu S_uu^-1 S_ux */
    float gain[UNICYCLE_AXIS_STATES];   /* K = S_uu^-1 S_ux */
    float diagonal[UNICYCLE_AXIS_SIZE]; /* of S */
} unicycle_axis_riccati;

/* Sets it to the cost of a single tick, where value iteration starts. */
void unicycle_axis_riccati_reset(unicycle_axis_riccati *kernel);

/* `next` holds the columns of Theta: the next state, per unit of each element of z. Returns the
 * kernel's relative change. */
float unicycle_axis_riccati_backup(unicycle_axis_riccati *kernel,
                                   const vec3 next[UNICYCLE_AXIS_SIZE]);

/* Whether it is positive definite, as it must be for its gain to be of use. */
bool unicycle_axis_riccati_is_definite(const unicycle_axis_riccati *kernel);

#endif
