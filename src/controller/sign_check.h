/* Finds out whether a robot fell because a motor or an encoder is the wrong way round.
 *
 * A motor pushes its wheel one way and the body the other. So once gravity's part is taken out of
 * the body's acceleration, its correlations with the duty and with the wheel's acceleration show
 * both signs. */
#ifndef UNICYCLE_SIGN_CHECK_H
#define UNICYCLE_SIGN_CHECK_H

#include "../control/axis.h"

#define UNICYCLE_SIGN_SIGNALS 4

/* Start it zeroed, at each arming. */
typedef struct unicycle_sign_check {
    float smoothed[2 * UNICYCLE_SIGN_SIGNALS];
    float products[UNICYCLE_SIGN_SIGNALS * (UNICYCLE_SIGN_SIGNALS + 1) / 2]; /* their sums */
    float sums[UNICYCLE_SIGN_SIGNALS];
    float samples;  /* in those sums */
    float stride_s; /* since the last */
} unicycle_sign_check;

typedef struct unicycle_wheel_faults {
    bool encoder_dead;
    bool encoder_reversed;
    bool motor_reversed; /* against the policy */
    bool doubtful;       /* a sound robot can look like this once */
} unicycle_wheel_faults;

/* Takes in the tick that the axis has last observed. */
void unicycle_sign_check_step(unicycle_sign_check *check, const unicycle_axis_control *axis);

/* What the ticks so far show. `policy` is one that is known to suit the robot, or all zeros. */
unicycle_wheel_faults unicycle_sign_check_faults(const unicycle_sign_check *check,
                                                 const unicycle_axis_control *axis,
                                                 const unicycle_axis_policy *policy);

#endif
