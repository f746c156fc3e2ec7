/* The controller's tick, with its arming and disarming. */
#include <unicycle/controller.h>

#include "../math/elapsed_time.h"
#include "../math/scalar.h"
#include "controller_parts.h"
#include "controller_tuning.h"

static void arm(unicycle_controller *controller) {
    controller->state.armed = true;
    unicycle_balance_start_episode(&controller->balance);
    unicycle_motion_start(&controller->motion, &controller->state);
}

static void disarm(unicycle_controller *controller, unicycle_disarm_reason reason) {
    unicycle_state *state = &controller->state;
    state->armed = false;
    state->disarm_reason = reason;
    state->motion = UNICYCLE_MOTION_HOLDING;
    state->counters.falls += reason == UNICYCLE_DISARM_FALL;
    /* A wrong sign can throw a robot over before that counts as a fall. */
    if (controller->supervisor.out_of_bounds_s > 0.0f) {
        const unicycle_disarm_reason fault = unicycle_wiring_monitor_explain_fall(
            &controller->wiring_monitor, &controller->balance, &controller->settings);
        state->disarm_reason = fault != UNICYCLE_DISARM_NONE ? fault : reason;
    }
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        state->duty[i] = 0.0f;
        state->progress.probe_duty[i] = 0.0f;
    }
    controller->testing = false;
    unicycle_balance_end_episode(&controller->balance, &controller->settings, state);
}

/* Returns whether the tick came on time. */
static bool keep_time(unicycle_controller *controller, uint64_t time_us) {
    unicycle_state *state = &controller->state;
    const uint64_t elapsed_us = time_us - state->time_us; /* huge if the clock went back */
    state->dt_s =
        controller->has_ticked ? unicycle_elapsed_s(elapsed_us) : controller->build.period_s;
    state->time_us = time_us;
    controller->has_ticked = true;
    const bool late = state->dt_s > LATE_TICK_PERIODS * controller->build.period_s;
    state->counters.stalls += late;
    return !late;
}

static void follow_battery(unicycle_controller *controller, float reading_v) {
    unicycle_battery_step(&controller->battery, reading_v, &controller->state);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_control *axis = &controller->balance.axes[i];
        if (axis->wheel.drive != UNICYCLE_DRIVE_TORQUE) { /* which sets its own current */
            axis->supply = controller->battery.supply;
        }
    }
}

/* A robot that waits on the floor with its motors off is sensed as a disarmed one is: its tilt soon
 * forgets the impact, and its gyros are calibrated. */
static void sense(unicycle_controller *controller, const unicycle_inputs *inputs) {
    unicycle_state *state = &controller->state;
    const bool waiting = is_getting_up(controller) && !controller->stand_up.motors_on;
    if (waiting) {
        state->armed = false;
    }
    unicycle_sensing_step(&controller->sensing, &controller->settings, inputs, state);
    if (waiting) {
        state->armed = true;
    }
}

/* A robot that may get up can also be armed where it lies. */
static void await_press(unicycle_controller *controller, const unicycle_inputs *inputs,
                        bool tilted) {
    unicycle_state *state = &controller->state;
    unicycle_stand_up_sequence *stand_up = &controller->stand_up;
    const bool lying =
        stand_up->calls != NULL && stand_up->calls->is_ready(stand_up, state) && tilted;
    if (!unicycle_supervisor_may_arm(&controller->supervisor, inputs, controller->sensing.blockers,
                                     tilted && !lying, state)) {
        return;
    }
    arm(controller);
    unicycle_wiring_monitor_start_episode(&controller->wiring_monitor, !lying);
    if (stand_up->calls != NULL) {
        stand_up->calls->arm(stand_up);
    }
    if (lying) {
        state->motion = UNICYCLE_MOTION_GETTING_UP;
    }
}

/* A fall ends the episode. It need not end the arming of a robot that gets up by itself. */
static void end_episode(unicycle_controller *controller, unicycle_disarm_reason reason,
                        bool tilted) {
    unicycle_state *state = &controller->state;
    unicycle_stand_up_sequence *stand_up = &controller->stand_up;
    /* Hitting the floor can blind the IMUs before the time out of bounds is up. */
    const bool fell =
        reason == UNICYCLE_DISARM_FALL || (reason == UNICYCLE_DISARM_SENSORS_LOST && tilted);
    disarm(controller, reason);
    if (fell && state->disarm_reason == reason && stand_up->calls != NULL &&
        state->battery_level != UNICYCLE_BATTERY_LOW && stand_up->calls->resume(stand_up, state)) {
        state->armed = true;
        state->motion = UNICYCLE_MOTION_GETTING_UP;
        controller->supervisor.out_of_bounds_s = 0.0f;
    }
}

static void supervise(unicycle_controller *controller, const unicycle_inputs *inputs) {
    unicycle_state *state = &controller->state;
    const unicycle_tuning *tuning = &controller->settings.tuning;
    uint32_t blockers = controller->sensing.blockers;
    bool tilted = !controller->testing && unicycle_supervisor_is_tilted(tuning, state);
    if (!state->armed) {
        await_press(controller, inputs, tilted);
        return;
    }
    if (is_getting_up(controller)) { /* the sequence judges both by its own rules */
        tilted = false;
        blockers = 0;
    }
    const unicycle_disarm_reason reason =
        unicycle_supervisor_check(&controller->supervisor, tuning, inputs, blockers, tilted, state);
    if (reason != UNICYCLE_DISARM_NONE) {
        end_episode(controller, reason, tilted);
    }
}

static void balance(unicycle_controller *controller, bool on_time) {
    unicycle_reference references[UNICYCLE_AXES];
    unicycle_motion_step(&controller->motion, controller->balance.axes, &controller->settings,
                         &controller->state, references);
    const unicycle_disarm_reason fault =
        unicycle_wiring_monitor_step(&controller->wiring_monitor, controller->balance.axes,
                                     &controller->settings.policy, references);
    const bool suspect = !on_time || controller->sensing.suspect || controller->sensing.slipping;
    if (fault != UNICYCLE_DISARM_NONE) {
        disarm(controller, fault);
    } else if (!unicycle_balance_step(&controller->balance, &controller->settings, references,
                                      suspect, &controller->state)) {
        disarm(controller, UNICYCLE_DISARM_HELD);
    }
}

static void get_up(unicycle_controller *controller) {
    unicycle_stand_up_sequence *stand_up = &controller->stand_up;
    const unicycle_disarm_reason reason =
        stand_up->calls->step(stand_up, &controller->balance, &controller->settings,
                              controller->sensing.blockers == 0, &controller->state);
    if (reason != UNICYCLE_DISARM_NONE) {
        disarm(controller, reason);
    } else if (!is_getting_up(controller)) {
        unicycle_balance_start_episode(&controller->balance);
        unicycle_motion_resume(&controller->motion,
                               controller->build.wheels[UNICYCLE_ROLLING].counts_per_turn,
                               &controller->state);
    }
}

void unicycle_controller_step(unicycle_controller *controller, const unicycle_inputs *inputs,
                              unicycle_outputs *outputs) {
    unicycle_state *state = &controller->state;
    unicycle_settings *settings = &controller->settings;
    const bool on_time = keep_time(controller, inputs->time_us);
    sense(controller, inputs);
    if (unicycle_battery_needs_step(inputs->battery_v, state)) {
        follow_battery(controller, inputs->battery_v);
    }
    supervise(controller, inputs);

    if (!state->armed) {
        unicycle_balance_rest(&controller->balance, settings, state);
    } else if (controller->testing) {
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            state->duty[i] =
                unicycle_limit(controller->test_duty[i], settings->tuning.duty_limit[i]);
        }
    } else if (is_getting_up(controller)) {
        get_up(controller);
    } else {
        balance(controller, on_time);
    }

    *outputs = (unicycle_outputs){.motors_on = state->armed, .led = !state->armed};
    if (is_getting_up(controller)) {
        outputs->motors_on = controller->stand_up.motors_on;
        outputs->led = controller->stand_up.led;
    }
    for (size_t i = 0; state->armed && i < UNICYCLE_AXES; i++) {
        outputs->duty[i] = settings->wiring.motor_reversed[i] ? -state->duty[i] : state->duty[i];
    }
}

void unicycle_controller_stop(unicycle_controller *controller) {
    if (controller->state.armed) {
        disarm(controller, UNICYCLE_DISARM_STOP);
    }
}
