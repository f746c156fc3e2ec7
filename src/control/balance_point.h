/* Finds the estimated angle at which an axis is in balance.
 *
 * Only gravity changes the angular momentum about the tyre's contact, whatever the motor and its
 * gears do. So the balance point is the mean angle, less the lean that this change accounts for. */
#ifndef UNICYCLE_BALANCE_POINT_H
#define UNICYCLE_BALANCE_POINT_H

#include "axis.h"

/* Start it zeroed, at each arming. */
typedef struct unicycle_balance_point {
    float elapsed_s;                    /* with a gain */
    float error_rad;                    /* of the policy's balance point, smoothed */
    float before[UNICYCLE_AXIS_STATES]; /* what was seen a stride ago */
    bool has_before;                    /* clear it if a stride is left out */
} unicycle_balance_point;

/* Trims the policy's, once every `stride_s`. It does so slowly unless the robot is `left_alone`,
 * since a hand or an obstacle changes the momentum too. */
void unicycle_balance_point_step(unicycle_balance_point *point, const unicycle_axis_control *axis,
                                 float stride_s, bool left_alone, unicycle_axis_policy *policy);

#endif
