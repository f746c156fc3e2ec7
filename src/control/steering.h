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

/* All zero is idle, and holds the heading 0. */
typedef struct unicycle_steering {
    /* HOLDING, TURNING or CANNOT_TURN. */
    unicycle_motion_status status;
    /* What the status becomes once the rocking has died away; TURNING until that is known. */
    unicycle_motion_status outcome;
    bool active; /* it rocks, for a turn or to hold the heading */
    float goal_rad;
    float rate_radps; /* at which the goal moves */

    float frequency_radps;
    float phasor[2];
    unsigned phase; /* which of the phases between the axes is in use; it outlasts a turn */
    bool proven;    /* it has turned the robot the right way */
    unicycle_rocking rocking[UNICYCLE_AXES];

    /* The yaw wobbles with the rocking, so it is averaged over each stroke: half a cycle. */
    float error_sum_rad;
    float stroke_ticks;
    float yaw_before_rad; /* at the start of the stroke */
    float yaw_radps;      /* smoothed */
    bool strained;        /* a motor or a lean reached its limit in this stroke */

    unsigned resting_strokes; /* in a row at the goal */
    float wanted_radps;
    float steady_effort;   /* the yaw loop's integral */
    float integral_scale;  /* the share of its gain that is in use */
    float effort;          /* its output, -1 to 1, positive to the left */
    float held_back;       /* grows while that is not enough. A slower robot veers less */
    float amplitude_scale; /* the share of the largest safe amplitudes that full effort takes */

    float progress_rad; /* turned the right way, since the last progress or change of phase */
    float effort_without_progress; /* summed over the strokes since */
    unsigned phases_failed;
} unicycle_steering;

/* Starts a turn from the present heading, in place of any other. */
void unicycle_steering_turn(unicycle_steering *steering, float yaw_rad, float angle_rad);

/* Keeps a yaw rate, in place of any turn. A rate of 0 holds the heading. */
void unicycle_steering_keep_rate(unicycle_steering *steering, float yaw_rad, float rate_radps);

/* Takes the present heading as the one to hold, unless it is about to be reached. */
void unicycle_steering_keep_heading(unicycle_steering *steering, float yaw_rad);

/* Whether a robot that drives has to start steering to hold its heading. */
bool unicycle_steering_has_veered(const unicycle_steering *steering, float yaw_rad);

/* Adds the rocking to `references`. Call it while it is `active`, or has veered. `speed_mps` is
 * the planned one, and 0 on the spot. */
void unicycle_steering_step(unicycle_steering *steering,
                            const unicycle_axis_control axes[UNICYCLE_AXES],
                            const unicycle_settings *settings, const unicycle_estimate *estimate,
                            float speed_mps, unicycle_reference references[UNICYCLE_AXES]);

#endif
