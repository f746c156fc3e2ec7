/* One axis under control: its recent past, the duty that its policy asks for, and its motor.
 *
 * Duty here is that of a braking drive. A coasting one is made to behave like it at the last step,
 * so that the plant is linear whatever the driver. */
#ifndef UNICYCLE_AXIS_H
#define UNICYCLE_AXIS_H

#include "../math/scalar.h"

#include <unicycle/config.h>
#include <unicycle/state.h>

/* The states, then the input: the columns of a policy's dynamics. */
enum {
    UNICYCLE_ANGLE,
    UNICYCLE_RATE,
    UNICYCLE_SPEED,
    UNICYCLE_DUTY
};

/* The rows of a policy's dynamics. */
enum {
    UNICYCLE_BODY,
    UNICYCLE_WHEEL
};

/* A set of axes has a bit for each. */
#define UNICYCLE_BOTH_AXES (1U << UNICYCLE_ROLL | 1U << UNICYCLE_PITCH)

/* The balance point follows the mean angle with this time constant. */
#define UNICYCLE_TRIM_TIME_S 3.0f

/* Ticks of the past that are kept: the longest delay that can be made up for. */
#define UNICYCLE_AXIS_MEMORY 16

/* Where the axis should be, and the duty that keeps it there. */
typedef struct unicycle_reference {
    float state[UNICYCLE_AXIS_STATES];
    float duty;
    bool blocked; /* the robot leans against something that stops its wheel */
} unicycle_reference;

/* The axis at the instant that the newest IMU sample describes, which is already past. */
typedef struct unicycle_delayed_state {
    float state[UNICYCLE_AXIS_STATES];
    float age_ticks;
    float net_duty;    /* duty less friction, at that instant */
    float unseen_duty; /* its sum over the ticks since, whose effect no IMU has reported yet */
} unicycle_delayed_state;

typedef struct unicycle_axis_control {
    float period_s;
    unicycle_wheel_config wheel;
    float speed_step_radps;             /* one encoder count a tick */
    float scales[UNICYCLE_AXIS_STATES]; /* from SI units to those of the cost */
    bool has_gain;
    float polarity; /* 1 if positive duty turns the wheel forwards, -1 if backwards, 0 if unknown */
    float polarity_evidence; /* while there is no gain: the sum of duty times the change of speed */

    float net_duty[UNICYCLE_AXIS_MEMORY];
    float speed_radps[UNICYCLE_AXIS_MEMORY];
    unsigned newest;
    float still_ticks; /* since the encoder last moved */
    unicycle_delayed_state seen;

    float duty;     /* in force */
    bool saturated; /* it is less than was asked for */
} unicycle_axis_control;

/* `index` is the axis. */
void unicycle_axis_init(unicycle_axis_control *axis, const unicycle_config *config, size_t index);

/* Clears the past, at the start of an episode. */
void unicycle_axis_start(unicycle_axis_control *axis);

/* Records the tick that has just ended, and updates `seen`. */
void unicycle_axis_observe(unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                           const unicycle_estimate *estimate, size_t index);

/* The duty that the policy asks for, with `probe` added. */
float unicycle_axis_feedback(const unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                             const unicycle_reference *reference, float probe);

/* Puts `duty` in force within the limits, and returns the duty for the real drive. `torque_limit`
 * is a fraction of the stall torque. */
float unicycle_axis_drive(unicycle_axis_control *axis, float duty, float torque_limit,
                          float duty_limit);

/* The duty less friction over the tick that has just ended. */
static inline float unicycle_axis_last_net_duty(const unicycle_axis_control *axis) {
    return axis->net_duty[axis->newest];
}

/* The duty that balances the back-EMF at `speed_radps`. */
static inline float unicycle_axis_idle_duty(const unicycle_axis_control *axis, float speed_radps) {
    return axis->polarity * speed_radps / axis->wheel.no_load_speed_radps;
}

#endif
