#include "stand_up.h"

#include "../control/drive.h"
#include "../math/elapsed_time.h"
#include "stand_up_tuning.h"

typedef unicycle_stand_up_sequence sequence;

static void enter(sequence *self, unicycle_stand_up_phase phase) {
    self->phase = phase;
    self->phase_s = 0.0f;
    self->steady_s = 0.0f;
}

static size_t lower_axis(const sequence *self, const float angle_rad[UNICYCLE_AXES]) {
    const float *rest_rad = self->config.rest_rad;
    return fabsf(angle_rad[UNICYCLE_PITCH]) * rest_rad[UNICYCLE_ROLL] >
           fabsf(angle_rad[UNICYCLE_ROLL]) * rest_rad[UNICYCLE_PITCH];
}

/* Whether the robot lies as only the floor would hold it. Call it once a tick. */
static bool lies_still(sequence *self, const unicycle_state *state) {
    const unicycle_estimate *estimate = &state->estimate;
    const float rates[] = {estimate->rate_radps[UNICYCLE_ROLL],
                           estimate->rate_radps[UNICYCLE_PITCH], estimate->yaw_rate_radps,
                           WHEEL_SHARE * estimate->wheel_speed_radps[UNICYCLE_ROLLING]};
    float *smoothed = self->smoothed_radps;
    const float share = unicycle_limit(state->dt_s / STILL_SMOOTHING_S, 1.0f);
    for (size_t i = 0; i < 4; i++) {
        smoothed[i] += share * (unicycle_limit(rates[i], CALM_RADPS) - smoothed[i]);
    }
    const float *angle_rad = estimate->angle_rad;
    const size_t axis = lower_axis(self, angle_rad);
    return unicycle_dot(smoothed, smoothed, 4) < STILL_RADPS * STILL_RADPS &&
           fabsf(fabsf(angle_rad[axis]) - self->config.rest_rad[axis]) < REST_TOLERANCE_RAD &&
           fabsf(angle_rad[1 - axis]) < REST_TOLERANCE_RAD;
}

static void note_pose(sequence *self, const unicycle_state *state) {
    self->axis = lower_axis(self, state->estimate.angle_rad);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        self->lain_rad[i] = state->estimate.angle_rad[i];
        self->least_rad[i] = fabsf(self->lain_rad[i]);
    }
}

static bool has_moved(const sequence *self, const unicycle_state *state, float by_rad) {
    const float *angle_rad = state->estimate.angle_rad;
    return !(fabsf(angle_rad[UNICYCLE_ROLL] - self->lain_rad[UNICYCLE_ROLL]) < by_rad &&
             fabsf(angle_rad[UNICYCLE_PITCH] - self->lain_rad[UNICYCLE_PITCH]) < by_rad);
}

static bool is_ready(sequence *self, const unicycle_state *state) {
    note_pose(self, state);
    return lies_still(self, state);
}

static void arm(sequence *self) {
    self->tries = 0;
    self->measured = 0;
    self->blink_s = 0.0f;
    self->motors_on = false;
    self->strength[UNICYCLE_ROLL] = self->strength[UNICYCLE_PITCH] = 1.0f;
    enter(self, UNICYCLE_WARNING);
}

static bool resume(sequence *self, const unicycle_state *state) {
    if (unicycle_elapsed_s(state->time_us - self->stood_at_us) > PROVEN_S) {
        self->tries = 0;
    }
    self->motors_on = false;
    enter(self, UNICYCLE_LANDING);
    return self->config.when == UNICYCLE_STAND_UP_AUTOMATIC;
}

static unicycle_disarm_reason land(sequence *self, bool sensors_ready,
                                   const unicycle_state *state) {
    if (self->tries >= self->config.tries) {
        return UNICYCLE_DISARM_CANNOT_GET_UP;
    }
    self->steady_s += state->dt_s;
    if (!lies_still(self, state) || !sensors_ready || has_moved(self, state, SETTLED_RAD)) {
        note_pose(self, state);
        self->steady_s = 0.0f;
    } else if (self->steady_s > LANDED_S) {
        enter(self, UNICYCLE_WARNING);
    }
    if (self->phase_s < LANDING_LIMIT_S) {
        return UNICYCLE_DISARM_NONE;
    }
    return sensors_ready ? UNICYCLE_DISARM_HELD : UNICYCLE_DISARM_SENSORS_LOST;
}

static unicycle_disarm_reason warn(sequence *self, unicycle_balance *balance,
                                   const unicycle_settings *settings, unicycle_state *state) {
    if (!lies_still(self, state) || has_moved(self, state, MOVED_RAD)) {
        return UNICYCLE_DISARM_HELD;
    }
    if (self->phase_s < WARNING_S) {
        return UNICYCLE_DISARM_NONE;
    }
    const size_t index = self->axis;
    const unicycle_axis_policy *policy = &settings->policy.axes[index];
    note_pose(self, state);
    unicycle_balance_start_episode(balance);
    self->tries++;
    if (unicycle_has_dynamics(policy)) {
        self->kick = unicycle_kick_plan(&balance->axes[index], policy, &settings->tuning, index,
                                        self->lain_rad[index], self->strength[index]);
        self->kick.first_radps = state->estimate.wheel_speed_radps[index];
        state->counters.kicks++;
        enter(self, UNICYCLE_SPINNING_UP);
    } else if (settings->tuning.learn) {
        self->hop = (unicycle_hop){0};
        enter(self, UNICYCLE_HOPPING);
    } else {
        return UNICYCLE_DISARM_CANNOT_GET_UP;
    }
    return UNICYCLE_DISARM_NONE;
}

/* Gives the axis on which the robot lies a torque, as a duty at rest. */
static void push(const sequence *self, unicycle_axis_control *axis,
                 const unicycle_settings *settings, float torque, unicycle_state *state) {
    const size_t index = self->axis;
    const float duty = torque + unicycle_axis_idle_duty(axis, axis->now[UNICYCLE_SPEED]);
    state->duty[index] = unicycle_drive_apply(axis, &settings->policy.axes[index], duty, INFINITY,
                                              settings->tuning.duty_limit[index]);
}

static void hop(sequence *self, unicycle_balance *balance, unicycle_settings *settings,
                unicycle_state *state) {
    const size_t index = self->axis;
    unicycle_axis_control *axis = &balance->axes[index];
    push(self, axis, settings, unicycle_hop_step(&self->hop, axis, self->lain_rad[index]), state);
    if (self->hop.stage != UNICYCLE_HOP_OVER) {
        return;
    }
    if (unicycle_hop_conclude(&self->hop, axis, index, &settings->policy.axes[index])) {
        unicycle_balance_restart(balance, &settings->policy);
        /* The tries so far had no chance. Once for each axis, so that they still run out. */
        self->tries = self->measured >> index & 1U ? self->tries : 0;
        self->measured |= 1U << index;
    }
    enter(self, UNICYCLE_LANDING);
}

static unicycle_disarm_reason spin_up(sequence *self, unicycle_axis_control *axis,
                                      const unicycle_settings *settings, unicycle_state *state) {
    if (has_moved(self, state, MOVED_RAD)) {
        return UNICYCLE_DISARM_HELD;
    }
    const unicycle_kick *kick = &self->kick;
    const float missing_radps = kick->spin_radps - axis->now[UNICYCLE_SPEED];
    /* With a wrong sign or a dead encoder the flywheel would run away, and the kick go wild. */
    const float gained_radps = state->estimate.wheel_speed_radps[self->axis] - kick->first_radps;
    if (self->phase_s > ANSWER_LIMIT_S && gained_radps * kick->spin_radps <= 0.0f) {
        return UNICYCLE_DISARM_CANNOT_GET_UP;
    }
    if (missing_radps * kick->spin_radps <= 0.0f || self->phase_s > SPIN_UP_LIMIT_S) {
        enter(self, UNICYCLE_RISING);
    } else {
        push(self, axis, settings, axis->polarity * copysignf(kick->spin_up_torque, missing_radps),
             state);
    }
    return UNICYCLE_DISARM_NONE;
}

static void miss(sequence *self, const unicycle_state *state) {
    const size_t index = self->axis;
    const float left = state->estimate.angle_rad[index] / self->lain_rad[index];
    self->strength[index] *=
        unicycle_kick_correction(&self->kick, self->least_rad[index] < UP_RAD, left);
    enter(self, UNICYCLE_LANDING);
}

/* Once the robot is up, an axis without a gain is tipped over, so that it can hop. A turning
 * flywheel would make a spin of a fall in pitch, so it is stopped. */
static float rising_duty(const sequence *self, unicycle_axis_control axes[UNICYCLE_AXES],
                         const unicycle_axis_policy *policy, size_t index) {
    unicycle_axis_control *axis = &axes[index];
    /* Until lift-off the floor holds the other axis, and its feedback would only wind up. */
    if (index != self->axis &&
        self->least_rad[self->axis] > fabsf(self->lain_rad[self->axis]) - LIFTED_RAD) {
        return 0.0f;
    }
    if (self->least_rad[self->axis] < UP_RAD && !axes[1 - self->axis].has_gain) {
        if (index != self->axis) {
            return TIPPING_DUTY;
        }
        if (index == UNICYCLE_REACTION) {
            const float speed_radps = axis->now[UNICYCLE_SPEED];
            return unicycle_axis_idle_duty(axis, speed_radps) -
                   speed_radps / (STOPPING_S * policy->dynamics[UNICYCLE_WHEEL][UNICYCLE_DUTY]);
        }
    }
    /* Braking the rolling wheel takes a lean, which is left to the position loop. */
    unicycle_reference reference = {0};
    if (index == UNICYCLE_ROLLING && self->axis == UNICYCLE_PITCH) {
        reference.state[UNICYCLE_SPEED] = axis->now[UNICYCLE_SPEED];
        reference.duty = unicycle_axis_idle_duty(axis, axis->now[UNICYCLE_SPEED]);
    }
    return unicycle_axis_feedback(axis, policy, &reference, 0.0f);
}

/* The policy's own feedback is the kick: it gives all the torque that it may, until the robot is
 * fast enough to coast upright, and then keeps it on that path. */
static void rise(sequence *self, unicycle_balance *balance, const unicycle_settings *settings,
                 unicycle_state *state) {
    const unicycle_tuning *tuning = &settings->tuning;
    const unicycle_estimate *estimate = &state->estimate;
    bool calm = true;
    bool missed = self->phase_s > RISE_LIMIT_S;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_control *axis = &balance->axes[i];
        const unicycle_axis_policy *policy = &settings->policy.axes[i];
        const float duty = rising_duty(self, balance->axes, policy, i);
        const float torque_limit =
            i == self->axis ? self->kick.torque_limit : tuning->learning_duty_limit[i];
        state->duty[i] =
            unicycle_drive_apply(axis, policy, duty, torque_limit, tuning->duty_limit[i]);

        const float lean_rad = fabsf(estimate->angle_rad[i]);
        if (i == self->axis && self->least_rad[i] >= UP_RAD) {
            self->kick.leftover_radps = axis->now[UNICYCLE_SPEED];
        }
        self->least_rad[i] = unicycle_min(self->least_rad[i], lean_rad);
        missed =
            missed || lean_rad > self->least_rad[i] + SETBACK_OF_REST * self->config.rest_rad[i];
        calm = calm && axis->has_gain && lean_rad < 0.5f * tuning->safety_angle_rad &&
               fabsf(estimate->rate_radps[i]) < CALM_RADPS;
    }
    const float risen_rad =
        fabsf(self->lain_rad[self->axis]) - fabsf(estimate->angle_rad[self->axis]);
    if (missed || (self->phase_s > LIFT_LIMIT_S && risen_rad < LIFTED_RAD)) {
        miss(self, state);
        return;
    }
    self->steady_s = calm ? self->steady_s + state->dt_s : 0.0f;
    self->stood_at_us = state->time_us;
    if (self->steady_s > CALM_S) {
        state->motion = UNICYCLE_MOTION_HOLDING;
    }
}

static unicycle_disarm_reason run_phase(sequence *self, unicycle_balance *balance,
                                        unicycle_settings *settings, bool sensors_ready,
                                        unicycle_state *state) {
    /* Hitting the floor can blind the IMUs for a moment, and that is only a miss. */
    if (!sensors_ready && self->phase != UNICYCLE_LANDING) {
        if (self->phase != UNICYCLE_RISING) {
            return UNICYCLE_DISARM_SENSORS_LOST;
        }
        enter(self, UNICYCLE_LANDING);
    }
    switch (self->phase) {
    case UNICYCLE_LANDING:
        unicycle_balance_rest(balance, settings, state);
        return land(self, sensors_ready, state);
    case UNICYCLE_WARNING:
        return warn(self, balance, settings, state);
    case UNICYCLE_HOPPING:
        hop(self, balance, settings, state);
        return UNICYCLE_DISARM_NONE;
    case UNICYCLE_SPINNING_UP:
        return spin_up(self, &balance->axes[self->axis], settings, state);
    default:
        rise(self, balance, settings, state);
        return UNICYCLE_DISARM_NONE;
    }
}

static unicycle_disarm_reason step(sequence *self, unicycle_balance *balance,
                                   unicycle_settings *settings, bool sensors_ready,
                                   unicycle_state *state) {
    self->phase_s += state->dt_s;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        state->duty[i] = 0.0f;
        if (self->phase > UNICYCLE_WARNING) {
            unicycle_axis_observe(&balance->axes[i], &settings->policy.axes[i], &state->estimate,
                                  i);
        }
    }
    const unicycle_disarm_reason reason = run_phase(self, balance, settings, sensors_ready, state);
    self->motors_on = self->phase > UNICYCLE_WARNING;
    self->blink_s = self->blink_s < 2.0f * BLINK_S ? self->blink_s + state->dt_s : 0.0f;
    self->led = self->blink_s > BLINK_S;
    if (!self->motors_on) {
        state->duty[UNICYCLE_ROLL] = state->duty[UNICYCLE_PITCH] = 0.0f;
    }
    return reason;
}

void unicycle_stand_up_init(sequence *self, const unicycle_config *config) {
    static const unicycle_stand_up_calls calls = {is_ready, arm, resume, step};
    if (config->stand_up.when != UNICYCLE_STAND_UP_OFF) {
        *self = (sequence){.calls = &calls, .config = config->stand_up};
        self->config.tries = self->config.tries != 0 ? self->config.tries : USUAL_TRIES;
    }
}
