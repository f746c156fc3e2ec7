/* The transition critic's fit of one axis, made from real sensors: late, stepped and disturbed. */
#ifndef UNICYCLE_AXIS_FIT_H
#define UNICYCLE_AXIS_FIT_H

#include "axis.h"
#include "watch.h"

/* The regressors after z: the wheel's direction, a constant, and the duty's change. They take up
 * friction, the balance point and an error in the delay. */
#define UNICYCLE_AXIS_EXTRAS 3

typedef struct unicycle_axis_fit {
    unicycle_qlearn qlearn;
    float scales[UNICYCLE_AXIS_STATES]; /* from SI units to the learner's */
    unicycle_moment before;             /* the axis one tick ago */
    float misfit;                       /* mean square error of the rate's smoothed change */
    float surprise;                     /* the same for single samples, outliers aside */
    float delay_s;                      /* as last estimated */
    float delay_variance;
    uint32_t updates;
    unicycle_watch watch;
} unicycle_axis_fit;

/* Starts a fresh fit from the policy's dynamics. */
void unicycle_axis_fit_seed(unicycle_axis_fit *fit, float period_s,
                            const unicycle_axis_policy *policy);

/* Takes in the tick that has just ended, if it is `usable` and no impact. Returns whether so. */
bool unicycle_axis_fit_observe(unicycle_axis_fit *fit, const unicycle_axis_control *axis,
                               bool usable);

/* One update of the least squares, from what has been taken in. */
void unicycle_axis_fit_update(unicycle_axis_fit *fit, const unicycle_axis_control *axis);

/* One Bellman backup on the fit. Returns the kernel's relative change. */
float unicycle_axis_fit_backup(unicycle_axis_fit *fit, const unicycle_axis_control *axis);

/* In place of an update: whether the axis no longer behaves as fitted. */
bool unicycle_axis_fit_watch(unicycle_axis_fit *fit, const unicycle_axis_control *axis,
                             const unicycle_axis_policy *policy);

/* Whether it is a pendulum that the motor can move, to a relative standard error of `doubt`. */
bool unicycle_axis_fit_is_supported(const unicycle_axis_fit *fit, float doubt);

/* Writes the dynamics and the friction to the policy, and estimates the delay. */
void unicycle_axis_fit_publish(unicycle_axis_fit *fit, float period_s,
                               unicycle_axis_policy *policy);

/* Gives the policy a new delay, and keeps the fit in step with it. */
void unicycle_axis_fit_move_delay(unicycle_axis_fit *fit, float period_s,
                                  unicycle_axis_policy *policy, float delay_s);

#endif
