/* The transition critic's fit of one axis, made from real sensors: late, stepped and disturbed. */
#ifndef UNICYCLE_AXIS_IDENTIFICATION_H
#define UNICYCLE_AXIS_IDENTIFICATION_H

#include "axis_riccati.h"
#include "change_detector.h"

/* After z come the wheel's direction, a constant, and the duty's change. They take up friction,
 * the balance point and an error in the delay. */
#define UNICYCLE_AXIS_REGRESSORS (UNICYCLE_AXIS_SIZE + 3)

/* The changes of the rate and the wheel's speed. The angle's follows from the rate's. */
#define UNICYCLE_AXIS_TARGETS 2

#define UNICYCLE_AXIS_IDENTIFICATION_FLOATS                                                        \
    UNICYCLE_RLS_COMPACT_(UNICYCLE_AXIS_REGRESSORS, UNICYCLE_AXIS_TARGETS)

typedef struct unicycle_axis_identification {
    unicycle_rls rls;
    uint32_t updates;
    float interval_s;        /* between them */
    float misfit;            /* mean square error of the rate's smoothed change */
    float residual_variance; /* the same for single samples, outliers aside */
    float change;            /* of the weights, in the last update from a sample */
    float delay_s;           /* as last estimated */
    float delay_variance;
    unicycle_change_detector detector;
    float smoothed[2 * (UNICYCLE_AXIS_REGRESSORS + UNICYCLE_AXIS_TARGETS)];
} unicycle_axis_identification;

/* Starts a fresh fit from the policy's dynamics, in UNICYCLE_AXIS_IDENTIFICATION_FLOATS of
 * `storage`. */
void unicycle_axis_identification_start(unicycle_axis_identification *fit, float *storage,
                                        const unicycle_axis_control *axis,
                                        const unicycle_axis_policy *policy);

/* Takes in the tick since `before`, if it is `usable` and no impact. Returns whether so. */
bool unicycle_axis_identification_observe(unicycle_axis_identification *fit,
                                          const unicycle_axis_control *axis,
                                          const unicycle_delayed_state *before, bool usable);

/* One update of the least squares, from what has been taken in. One comes every `interval_s`. */
void unicycle_axis_identification_update(unicycle_axis_identification *fit,
                                         const unicycle_axis_control *axis, float interval_s);

/* The next scaled state, per unit of each element of z. */
void unicycle_axis_identification_model(const unicycle_axis_identification *fit,
                                        const unicycle_axis_control *axis,
                                        vec3 next[UNICYCLE_AXIS_SIZE]);

/* In place of an update: whether the axis no longer behaves as fitted. */
bool unicycle_axis_identification_has_changed(unicycle_axis_identification *fit,
                                              const unicycle_axis_control *axis,
                                              const unicycle_axis_policy *policy);

/* Whether it is a pendulum that the motor can move, to a relative standard error of
 * `relative_error`. */
bool unicycle_axis_identification_is_supported(const unicycle_axis_identification *fit,
                                               float relative_error);

/* Writes the dynamics and the friction to the policy, and estimates the delay. */
void unicycle_axis_identification_publish(unicycle_axis_identification *fit,
                                          const unicycle_axis_control *axis,
                                          unicycle_axis_policy *policy);

/* Gives the policy a new delay, and keeps the fit in step with it. */
void unicycle_axis_identification_move_delay(unicycle_axis_identification *fit, float period_s,
                                             unicycle_axis_policy *policy, float delay_s);

#endif
