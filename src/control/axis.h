/* One axis under control: its recent past, its present, and the duty that its policy asks for.
 *
 * Duty here is that of a braking drive. drive.h makes the real one behave like it at the last step,
 * so that the plant is linear whatever the driver. A torque drive is one without back-EMF. */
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

/* Ticks of the past that are kept: the longest delay that can be made up for. */
#define UNICYCLE_AXIS_MEMORY 16

/* Where the axis should be, and the duty that keeps it there. */
typedef struct unicycle_reference {
    float state[UNICYCLE_AXIS_STATES];
    float duty;
    bool banked;  /* a curve acts on the robot, as well as gravity */
    bool rocking; /* to steer */
} unicycle_reference;

/* The axis at the instant that the newest IMU sample describes, which is already past. */
typedef struct unicycle_delayed_state {
    float state[UNICYCLE_AXIS_STATES];
    float age_ticks;
    float net_duty;    /* duty less friction, at that instant */
    float real_duty;   /* and what the drive was given then; 0 if the wheel was stuck */
    float unseen_duty; /* its sum over the ticks since, whose effect no IMU has reported yet */
} unicycle_delayed_state;

typedef struct unicycle_axis_control {
    float period_s;
    unicycle_wheel_config wheel;
    float supply;           /* the battery's voltage over the nominal one; 1 on a torque drive */
    float speed_step_radps; /* one encoder count a tick */
    float slow_radps;       /* the same, but no large share of the no-load speed */
    float slow_ticks;       /* between two counts at that speed */
    float scales[UNICYCLE_AXIS_STATES]; /* from SI units to those of the cost */

    bool has_gain;
    float polarity; /* 1 if positive duty turns the wheel forwards, -1 if backwards, 0 if unknown */
    float polarity_evidence; /* without a gain: the sum of the probe times the change of speed */
    float idle_per_radps;    /* the duty that balances the back-EMF; 0 on a torque drive */

    float net_duty[UNICYCLE_AXIS_MEMORY];
    float speed_radps[UNICYCLE_AXIS_MEMORY];
    float real_duties[UNICYCLE_AXIS_MEMORY];
    unsigned newest;
    float still_ticks;   /* since the encoder last moved */
    float turning_radps; /* its last speed, for as long as a slow wheel may go without a count */
    float missing_radps, missing_counts; /* what the duties should have made it do since */
    unicycle_delayed_state seen;
    unicycle_delayed_state seen_before; /* one tick ago */

    /* The present state, as predicted from `seen` and rolled off. Its angle is the lean from the
     * balance point. */
    float now[UNICYCLE_AXIS_STATES];
    float between[UNICYCLE_AXIS_STATES]; /* the same, between the roll-off's two poles */
    bool has_now;

    float feedback_torque; /* that the gain asked for, as a share of the stall torque */
    float probe_duty;      /* that was added to it */
    float real_duty;       /* in force */
    float effect;   /* the same, as the duty of this kind of drive if its curve were straight */
    float duty;     /* what the last tick's was worth on a braking drive */
    bool saturated; /* less is in force than was asked for */
} unicycle_axis_control;

/* `index` is the axis. */
void unicycle_axis_init(unicycle_axis_control *axis, const unicycle_config *config, size_t index);

/* Sets the polarity to the sign of `evidence`, and the back-EMF to go with it. */
void unicycle_axis_set_polarity(unicycle_axis_control *axis, float evidence);

/* Clears the past, at the start of an episode. */
void unicycle_axis_start(unicycle_axis_control *axis);

/* Records the tick that has just ended, and updates `seen` and `now`. */
void unicycle_axis_observe(unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                           const unicycle_estimate *estimate, size_t index);

/* The duty that the policy asks for, with `probe` added. */
float unicycle_axis_feedback(unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                             const unicycle_reference *reference, float probe);

/* Some learners fit no dynamics. */
static inline bool unicycle_has_dynamics(const unicycle_axis_policy *policy) {
    return policy->dynamics[UNICYCLE_BODY][UNICYCLE_DUTY] != 0.0f;
}

/* For a while without a count, the wheel may only be slow, or have turned round. */
static inline bool unicycle_axis_is_stuck(const unicycle_axis_control *axis) {
    return axis->still_ticks > axis->slow_ticks;
}

/* The duty less friction over the tick that has just ended. */
static inline float unicycle_axis_last_net_duty(const unicycle_axis_control *axis) {
    return axis->net_duty[axis->newest];
}

/* The time from `seen_before` to `seen`, which is 0 when no new IMU sample has come. */
static inline float unicycle_axis_seen_ticks(const unicycle_axis_control *axis) {
    return 1.0f + axis->seen_before.age_ticks - axis->seen.age_ticks;
}

/* The sum of the duty less friction over that time. */
static inline float unicycle_axis_seen_duty(const unicycle_axis_control *axis) {
    return unicycle_axis_last_net_duty(axis) + axis->seen_before.unseen_duty -
           axis->seen.unseen_duty;
}

/* The duty that balances the back-EMF at `speed_radps`. */
static inline float unicycle_axis_idle_duty(const unicycle_axis_control *axis, float speed_radps) {
    return axis->idle_per_radps * speed_radps;
}

#endif
