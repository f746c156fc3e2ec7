/* The plan of a kick, from a policy's dynamics. docs/standing-up.md derives it. */
#ifndef UNICYCLE_KICK_H
#define UNICYCLE_KICK_H

#include "../control/axis.h"

typedef struct unicycle_kick {
    float spin_radps;     /* of the wheel, beforehand */
    float spin_up_torque; /* the most on the way there, as a duty at rest */
    float torque_limit;   /* the most in the kick */
} unicycle_kick;

/* For axis `index`, from `rest_rad`. `strength` is 1, until misses correct it. */
unicycle_kick unicycle_kick_plan(const unicycle_axis_control *axis,
                                 const unicycle_axis_policy *policy, const unicycle_tuning *tuning,
                                 size_t index, float rest_rad, float strength);

#endif
