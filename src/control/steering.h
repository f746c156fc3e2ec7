/* Steering with sinusoids: roll and pitch rock out of step, and each cycle turns the robot. */
#ifndef UNICYCLE_STEERING_H
#define UNICYCLE_STEERING_H

#include "axis.h"

/* The rocking of one axis. */
typedef struct unicycle_rocking {
    float amplitude_rad[2]; /* of the cosine and the sine */
    float wanted_rad[2];    /* the amplitudes are heading for these */
    float duty_per_lean;
    float speed_per_rate; /* the wheel's speed per unit of the body's rate */
} unicycle_rocking;

/* All zero is idle. */
typedef struct unicycle_steering {
    /* HOLDING, TURNING or CANNOT_TURN. */
    unicycle_motion_status status;
    /* What the status becomes once the rocking has died away; TURNING until that is known. */
    unicycle_motion_status outcome;
    float goal_rad;
    float rate_radps; /* to keep, in place of a goal; 0 for none */

    float frequency_radps;
    float phasor[2];
    unsigned phase; /* which of the phases between the axes is in use; it outlasts a turn */
    unicycle_rocking rocking[UNICYCLE_AXES];

    /* The yaw wobbles with the rocking, so it is averaged over each stroke: half a cycle. */
    float error_sum_rad;
    float stroke_ticks;
    float errors_before_rad[2]; /* the means of the last two strokes, the latest first */
    bool strained;              /* a motor or a lean reached its limit in this stroke */

    unsigned resting_strokes; /* in a row at the goal */
    float steady_effort;      /* the yaw loop's integral */
    float effort;             /* its output, -1 to 1, positive to the left */
    float amplitude_scale;    /* the share of the largest safe amplitudes that full effort takes */

    float noted_error_rad;         /* the error's size at the last progress or change of phase */
    float least_error_rad;         /* the least of those */
    float effort_without_progress; /* summed over the strokes since */
    unsigned phases_failed;
} unicycle_steering;

/* Starts a turn from the present heading, in place of any other. */
void unicycle_steering_turn(unicycle_steering *steering, float yaw_rad, float angle_rad);

/* Adds the rocking to `references`. Call it while the status is TURNING. */
void unicycle_steering_step(unicycle_steering *steering,
                            const unicycle_axis_control axes[UNICYCLE_AXES],
                            const unicycle_settings *settings, const unicycle_estimate *estimate,
                            unicycle_reference references[UNICYCLE_AXES]);

#endif
