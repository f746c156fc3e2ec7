/* Makes a controller, and answers what its user asks between the ticks. */
#include <unicycle/controller.h>

#include "../config/ceilings.h"
#include "../config/validate.h"
#include "../learning/learning_tuning.h"
#include "../math/scalar.h"
#include "controller_parts.h"
#include "controller_tuning.h"

#include <string.h>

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
