/* From the duty of an ideal braking drive, in which a policy speaks, to that of the real drive.
 *
 * The drive's curve gives the effect g of a duty d, as the duty of an ideal drive of its kind:
 *
 *     g = (1 - bend) x + bend x^3,    x = (d - dead_band) / (1 - dead_band),    for d > dead_band
 *
 * It is odd in d. A driver's delays make a dead band. Inductance makes a bend, since a short pulse
 * ends before its current has risen. */
#ifndef UNICYCLE_DRIVE_H
#define UNICYCLE_DRIVE_H

#include "axis.h"

/* A torque drive takes its wheel no faster than the first share of its top speed. Its torque fades
 * over the second, which is more than a strong motor adds in a tick. */
#define UNICYCLE_GOVERNED_SPEED 0.95f
#define UNICYCLE_GOVERNOR_BAND 0.1f

/* How the effect of one duty would change if the true curve differed from the policy's. */
typedef struct unicycle_curve_slopes {
    float per_dead_band;
    float per_bend;
} unicycle_curve_slopes;

float unicycle_curve_duty(const unicycle_axis_policy *policy, float effect);
float unicycle_curve_effect(const unicycle_axis_policy *policy, float duty);
unicycle_curve_slopes unicycle_curve_slopes_at(const unicycle_axis_policy *policy, float duty);

/* Puts `duty` in force within the limits, and returns the duty for the real drive. `torque_limit`
 * is a fraction of the stall torque. */
float unicycle_drive_apply(unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                           float duty, float torque_limit, float duty_limit);

#endif
