/* The plan of a kick, from a policy's dynamics. docs/standing-up.md derives it. */
#ifndef UNICYCLE_KICK_H
#define UNICYCLE_KICK_H

#include "../control/axis.h"

typedef struct unicycle_kick {
    float spin_radps;     /* of the wheel, beforehand */
    float spin_up_torque; /* the most on the way there, as a duty at rest */
    float torque_limit;   /* the most in the kick */
    float first_radps;    /* the wheel's speed before the spin-up */
    float leftover_radps; /* and as the robot came upright */
} unicycle_kick;

/* For axis `index`, from `rest_rad`. `strength` is 1, until misses correct it. */
unicycle_kick unicycle_kick_plan(const unicycle_axis_control *axis,
                                 const unicycle_axis_policy *policy, const unicycle_tuning *tuning,
                                 size_t index, float rest_rad, float strength);

/* After a miss: the factor for the next kick's strength. `left` is the share of the rest angle at
 * which the robot now is, and is negative if it went over the top. */
float unicycle_kick_correction(const unicycle_kick *kick, bool got_upright, float left);

#endif
