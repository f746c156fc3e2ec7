/* Plans an axis's gain anew when the tuning asks for another stiffness.
 *
 * A policy holds its dynamics, so this needs no probing. It also holds the stiffness that its gain
 * is for, so a policy that is loaded or gone back to is brought up to date in the same way. */
#ifndef UNICYCLE_REPLANNER_H
#define UNICYCLE_REPLANNER_H

#include "../learning/axis_riccati.h"

/* Start from zeros. Clear `horizon_s` whenever the policy is replaced. */
typedef struct unicycle_replanner {
    unicycle_axis_riccati kernel;
    float horizon_s; /* of the kernel; 0 between plans */
    float stiffness; /* that it is for */
    size_t axis;
} unicycle_replanner;

static inline bool unicycle_replanner_has_work(const unicycle_settings *settings) {
    const unicycle_axis_policy *axes = settings->policy.axes;
    return axes[UNICYCLE_ROLL].stiffness != settings->tuning.stiffness[UNICYCLE_ROLL] ||
           axes[UNICYCLE_PITCH].stiffness != settings->tuning.stiffness[UNICYCLE_PITCH];
}

/* One tick's share of that work. The old gain stays in force until the new one is whole. */
void unicycle_replanner_step(unicycle_replanner *replanner,
                             const unicycle_axis_control axes[UNICYCLE_AXES],
                             unicycle_settings *settings);

#endif
