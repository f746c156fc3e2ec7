/* The transition critic's fit of one axis, made from real sensors and a real drive. */
#ifndef UNICYCLE_AXIS_IDENTIFICATION_H
#define UNICYCLE_AXIS_IDENTIFICATION_H

#include "axis_riccati.h"

/* Three of z, a constant, and one for each of four members of the policy that the fit corrects. */
#define UNICYCLE_AXIS_REGRESSORS 8

/* The changes of the rate and the wheel's speed. The angle's follows from the rate's. */
#define UNICYCLE_AXIS_TARGETS 2

#define UNICYCLE_AXIS_IDENTIFICATION_FLOATS                                                        \
    UNICYCLE_RLS_COMPACT_(UNICYCLE_AXIS_REGRESSORS, UNICYCLE_AXIS_TARGETS)

typedef struct unicycle_axis_identification {
    unicycle_rls rls;
    float fitted_s;          /* the time that its updates stand for */
    float interval_s;        /* between the last two */
    float misfit;            /* mean square error of the rate's smoothed change */
    float residual_variance; /* the same for single samples, outliers aside */
    float change;            /* of the weights, in the last update from a sample */
    float motor_error; /* the relative standard error of the duty's effect, as last assessed */
    bool bend_is_next; /* to be regularised */
    float with_duty[UNICYCLE_AXIS_REGRESSORS]; /* the mean of each times the duty's */
    float adopted[UNICYCLE_AXIS_REGRESSORS];   /* the corrections that the policy has taken over */
    float smoothed[2 * (UNICYCLE_AXIS_REGRESSORS + UNICYCLE_AXIS_TARGETS)];
} unicycle_axis_identification;

/* Starts a fresh fit from the policy's dynamics, in UNICYCLE_AXIS_IDENTIFICATION_FLOATS of
 * `storage`. */
void unicycle_axis_identification_start(unicycle_axis_identification *fit, float *storage,
                                        const unicycle_axis_control *axis,
                                        const unicycle_axis_policy *policy);

/* Takes in the tick that has just ended, if it is `usable` and no impact. Returns whether so. */
bool unicycle_axis_identification_observe(unicycle_axis_identification *fit,
                                          const unicycle_axis_control *axis,
                                          const unicycle_axis_policy *policy, bool usable);

/* One update of the least squares, from what has been taken in. One comes every `interval_s`. */
void unicycle_axis_identification_update(unicycle_axis_identification *fit, float interval_s);

/* The next scaled state, per unit of each element of z. */
void unicycle_axis_identification_model(const unicycle_axis_identification *fit,
                                        const unicycle_axis_control *axis,
                                        vec3 next[UNICYCLE_AXIS_SIZE]);

/* Works out how well the motor is known, for the functions below. */
void unicycle_axis_identification_assess(unicycle_axis_identification *fit);

/* Whether it is a pendulum that the motor moves the way that the axis's polarity says, to a
 * relative standard error of `relative_error`. */
bool unicycle_axis_identification_is_supported(const unicycle_axis_identification *fit,
                                               const unicycle_axis_control *axis,
                                               float relative_error);

/* Whether a gain on the scaled states overcomes gravity and damps the fall. A kernel can seem to
 * have settled long before its gain does that. */
bool unicycle_axis_identification_is_held_up_by(const unicycle_axis_identification *fit, vec3 gain);

/* Writes the dynamics to the policy. */
void unicycle_axis_identification_publish(const unicycle_axis_identification *fit,
                                          const unicycle_axis_control *axis,
                                          unicycle_axis_policy *policy);

/* Corrects the policy's delay, friction and drive's curve, if the motor's effect is known.
 * Returns whether so. */
bool unicycle_axis_identification_correct(unicycle_axis_identification *fit,
                                          unicycle_axis_policy *policy);

/* Pulls the drive's curve towards a straight one where the data leave it free. A dead band near
 * or below zero would bias the friction, and small duties cannot tell a bend from a stronger motor.
 */
void unicycle_axis_identification_regularise(unicycle_axis_identification *fit,
                                             const unicycle_axis_policy *policy);

/* Gives the policy a delay from elsewhere, and keeps the fit in step with it. */
void unicycle_axis_identification_move_delay(unicycle_axis_identification *fit,
                                             unicycle_axis_policy *policy, float delay_s);

#endif
