#include <unicycle/controller.h>

#include "../config/ceilings.h"
#include "../config/validate.h"
#include "../control/motion.h"
#include "../learning/learning_tuning.h"
#include "../math/elapsed_time.h"
#include "../math/scalar.h"
#include "../sensing/battery.h"
#include "../sensing/sensing.h"
#include "balance.h"
#include "controller_internal.h"
#include "controller_tuning.h"
#include "stand_up.h"
#include "supervisor.h"
#include "wiring_monitor.h"

#include <string.h>

/* The learner's floats and then the IMU channels follow it in the caller's memory. */
struct unicycle_controller {
    unicycle_state state;
    unicycle_build build;
    unicycle_supervisor supervisor;
    bool has_ticked;
    bool testing; /* test mode: the robot is in someone's hands, at any tilt */
    float test_duty[UNICYCLE_AXES];
    unicycle_sensing sensing;
    unicycle_battery battery;
    unicycle_balance balance;
    unicycle_settings settings;
    unicycle_motion motion;
    unicycle_stand_up_sequence stand_up;
    unicycle_wiring_monitor wiring_monitor;
    unicycle_tuning first_tuning; /* the config's */
};

#define FITS(imus, layout, critic)                                                                 \
    (sizeof(unicycle_controller) + (imus) * sizeof(unicycle_imu_channel) +                         \
         UNICYCLE_LEARNER_FLOATS(layout, critic) * sizeof(float) <=                                \
     UNICYCLE_CONTROLLER_CELLS(imus, layout, critic) * sizeof(unicycle_cell))
#define ALWAYS_FITS(layout, critic)                                                                \
    (FITS(1, UNICYCLE_LAYOUT_##layout, UNICYCLE_CRITIC_##critic) &&                                \
     FITS(UNICYCLE_MAX_IMUS, UNICYCLE_LAYOUT_##layout, UNICYCLE_CRITIC_##critic))
_Static_assert(ALWAYS_FITS(AXES, TRANSITION) && ALWAYS_FITS(AXES, TEMPORAL_DIFFERENCE) &&
                   ALWAYS_FITS(PUBLISHED, TRANSITION) &&
                   ALWAYS_FITS(PUBLISHED, TEMPORAL_DIFFERENCE),
               "UNICYCLE_CONTROLLER_CELLS is too small");

unicycle_status unicycle_controller_init(unicycle_controller **controller, unicycle_cell *memory,
                                         size_t cells, const unicycle_config *config) {
    if (controller == NULL || !unicycle_config_is_valid(config)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    if (memory == NULL || cells < (size_t)UNICYCLE_CONTROLLER_CELLS(
                                      config->imu_count, config->layout, config->critic)) {
        return UNICYCLE_ERROR_MEMORY;
    }
    unicycle_controller *made = (void *)memory;
    float *storage = (void *)(made + 1);
    unicycle_imu_channel *channels =
        (void *)(storage + UNICYCLE_LEARNER_FLOATS(config->layout, config->critic));
    memset(made, 0, sizeof *made);
    const unicycle_status status = unicycle_sensing_init(&made->sensing, channels, config);
    if (status != UNICYCLE_OK) {
        return status;
    }
    made->build = (unicycle_build){
        .period_s = config->period_s,
        .wheel_radius_m = config->wheel_radius_m,
        .wheels = {config->wheels[UNICYCLE_REACTION], config->wheels[UNICYCLE_ROLLING]},
        .imu_count = config->imu_count,
        .layout = config->layout,
        .critic = config->critic,
        .fence_m = config->fence_m,
        .ceilings = config->limits_are_ceilings ? &made->first_tuning : NULL,
    };
    made->first_tuning = config->settings.tuning;
    made->settings = config->settings;
    made->state.blockers = UNICYCLE_BLOCKER_CALIBRATING;
    made->motion.wheel_radius_m = config->wheel_radius_m;
    made->motion.fence_m = config->fence_m;
    unicycle_battery_init(&made->battery, config);
    unicycle_stand_up_init(&made->stand_up, config);
    unicycle_balance_init(&made->balance, config, storage);
    unicycle_balance_restart(&made->balance, &made->settings.policy);
    *controller = made;
    return UNICYCLE_OK;
}

static bool is_getting_up(const unicycle_controller *controller) {
    return controller->state.motion == UNICYCLE_MOTION_GETTING_UP;
}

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

const unicycle_state *unicycle_controller_state(const unicycle_controller *controller) {
    return &controller->state;
}

const unicycle_settings *unicycle_controller_settings(const unicycle_controller *controller) {
    return &controller->settings;
}

unicycle_status unicycle_controller_set_settings(unicycle_controller *controller,
                                                 const unicycle_settings *settings) {
    if (controller == NULL || settings == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    if (controller->state.armed) {
        return UNICYCLE_ERROR_ARMED;
    }
    if (!unicycle_settings_are_valid(settings, controller->build.imu_count) ||
        !unicycle_ceilings_allow(controller->build.ceilings, &settings->tuning)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const unicycle_settings *old = &controller->settings;
    /* NOLINTBEGIN(*-suspicious-memory-comparison,cert-*): has the caller left these bits alone? */
    const bool same_policy = memcmp(&settings->policy, &old->policy, sizeof old->policy) == 0;
    const bool same_calibration = memcmp(settings->imus, old->imus, sizeof old->imus) == 0;
    /* NOLINTEND(*-suspicious-memory-comparison,cert-*) */
    controller->settings = *settings;
    if (!same_policy) {
        unicycle_balance_restart(&controller->balance, &controller->settings.policy);
    }
    if (!same_calibration) {
        unicycle_sensing_recalibrate(&controller->sensing);
    }
    return UNICYCLE_OK;
}

/* The other learners would go on planning for the usual cost. */
static bool can_plan_for(const unicycle_build *build, const unicycle_tuning *tuning) {
    return (build->layout == UNICYCLE_LAYOUT_AXES && build->critic == UNICYCLE_CRITIC_TRANSITION) ||
           (tuning->stiffness[UNICYCLE_ROLL] == 0.0f && tuning->stiffness[UNICYCLE_PITCH] == 0.0f);
}

unicycle_status unicycle_controller_set_tuning(unicycle_controller *controller,
                                               const unicycle_tuning *tuning) {
    if (controller == NULL || tuning == NULL || !unicycle_tuning_is_valid(tuning) ||
        !can_plan_for(&controller->build, tuning) ||
        !unicycle_ceilings_allow(controller->build.ceilings, tuning)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    controller->settings.tuning = *tuning;
    return UNICYCLE_OK;
}

void unicycle_controller_covariance(const unicycle_controller *controller,
                                    float diagonal[UNICYCLE_COVARIANCE_COUNT]) {
    unicycle_learner_covariance(&controller->balance.learner, diagonal, UNICYCLE_COVARIANCE_COUNT);
}

void unicycle_controller_stop(unicycle_controller *controller) {
    if (controller->state.armed) {
        disarm(controller, UNICYCLE_DISARM_STOP);
    }
}

static unicycle_status check_command(const unicycle_controller *controller, float value,
                                     float limit) {
    if (controller == NULL || !unicycle_within(value, -limit, limit)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    if (!controller->state.armed || controller->testing || is_getting_up(controller)) {
        return UNICYCLE_ERROR_DISARMED;
    }
    return UNICYCLE_OK;
}

static unicycle_status command(unicycle_controller *controller,
                               void (*start)(unicycle_motion *, unicycle_state *, float),
                               float value, float limit) {
    const unicycle_status status = check_command(controller, value, limit);
    if (status == UNICYCLE_OK) {
        start(&controller->motion, &controller->state, value);
    }
    return status;
}

unicycle_status unicycle_controller_go_to(unicycle_controller *controller, float distance_m) {
    if (controller != NULL && controller->state.armed &&
        unicycle_motion_is_beyond_fence(&controller->motion, &controller->state, distance_m)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    return command(controller, unicycle_motion_go_to, distance_m, MAX_DISTANCE_M);
}

unicycle_status unicycle_controller_set_speed(unicycle_controller *controller, float speed_mps) {
    return command(controller, unicycle_motion_drive, speed_mps, MAX_SPEED_MPS);
}

unicycle_status unicycle_controller_turn(unicycle_controller *controller, float angle_rad) {
    return command(controller, unicycle_motion_turn, angle_rad, MAX_TURN_RAD);
}

unicycle_status unicycle_controller_drive(unicycle_controller *controller, float speed_mps,
                                          float yaw_rate_radps) {
    if (!unicycle_within(yaw_rate_radps, -MAX_COMMAND_RADPS, MAX_COMMAND_RADPS)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const unicycle_status status = check_command(controller, speed_mps, MAX_SPEED_MPS);
    if (status == UNICYCLE_OK) {
        unicycle_motion_steer(&controller->motion, &controller->state, speed_mps, yaw_rate_radps);
    }
    return status;
}

const unicycle_build *unicycle_controller_build(const unicycle_controller *controller) {
    return &controller->build;
}

const unicycle_imu_mount *unicycle_controller_mount(const unicycle_controller *controller,
                                                    size_t imu) {
    return &controller->sensing.channels[imu].mount;
}

uint32_t unicycle_controller_imus_out(const unicycle_controller *controller) {
    const uint32_t all = (1u << controller->build.imu_count) - 1;
    return all & ~controller->state.estimate.imus_in_use;
}

float unicycle_controller_lesson_done(const unicycle_controller *controller) {
    const float left_s = controller->balance.supervisor.lesson_left_s;
    return controller->settings.tuning.learn ? 1.0f - left_s / (LESSON_S + FADE_S) : 1.0f;
}

unicycle_status unicycle_controller_recalibrate(unicycle_controller *controller) {
    if (controller->state.armed) {
        return UNICYCLE_ERROR_ARMED;
    }
    unicycle_sensing_recalibrate(&controller->sensing);
    return UNICYCLE_OK;
}

unicycle_status unicycle_controller_set_test_mode(unicycle_controller *controller, bool on) {
    if (controller->state.armed) {
        return UNICYCLE_ERROR_ARMED;
    }
    controller->testing = on;
    memset(controller->test_duty, 0, sizeof controller->test_duty);
    return UNICYCLE_OK;
}

void unicycle_controller_set_test_duty(unicycle_controller *controller,
                                       const float duty[UNICYCLE_AXES]) {
    memcpy(controller->test_duty, duty, sizeof controller->test_duty);
}
