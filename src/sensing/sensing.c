#include "sensing.h"

#include "../math/scalar.h"
#include "sensing_tuning.h"

static const unicycle_tilt_config balancing_filter = {BALANCING_FILTER};
static const unicycle_tilt_config handled_filter = {HANDLED_FILTER};

unicycle_status unicycle_sensing_init(unicycle_sensing *sensing, unicycle_imu_channel *channels,
                                      const unicycle_config *config) {
    if (config->wheels[UNICYCLE_REACTION].counts_per_turn == 0 ||
        config->wheels[UNICYCLE_ROLLING].counts_per_turn == 0) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    *sensing = (unicycle_sensing){
        .channels = channels,
        .imu_count = config->imu_count,
        .blockers = UNICYCLE_BLOCKER_NO_IMU | UNICYCLE_BLOCKER_CALIBRATING,
    };
    const unicycle_status status = unicycle_imu_array_init(&sensing->imu, channels, config);
    if (status != UNICYCLE_OK) {
        return status;
    }
    unicycle_wheels_init(&sensing->wheels, config);
    unicycle_acceleration_compensation_init(&sensing->compensation, config);
    return unicycle_tilt_init(&sensing->tilt, &handled_filter);
}

unicycle_status unicycle_sensing_settle(unicycle_sensing *sensing, const float gravity_mps2[3]) {
    const float no_turn[3] = {0};
    return unicycle_tilt_update(&sensing->tilt, gravity_mps2, no_turn, SETTLING_S);
}

void unicycle_sensing_recalibrate(unicycle_sensing *sensing) {
    unicycle_gyro_calibration_restart(&sensing->calibration, &sensing->imu, sensing->channels,
                                      sensing->imu_count);
    sensing->blockers |= UNICYCLE_BLOCKER_CALIBRATING;
}

static void update_tilt(unicycle_sensing *sensing, const unicycle_state *state) {
    const unicycle_imu_array *imu = &sensing->imu;
    const bool switched = state->armed != sensing->was_armed;
    if (switched) {
        (void)unicycle_tilt_configure(&sensing->tilt,
                                      state->armed ? &balancing_filter : &handled_filter);
        sensing->was_armed = state->armed;
    }
    vec3 gravity = imu->accel_mps2;
    if (state->armed) {
        const bool comparable =
            !switched && !imu->changed && unicycle_within(state->dt_s, MIN_TICK_S, MAX_TICK_S);
        gravity = unicycle_acceleration_compensation_remove(
            &sensing->compensation, imu, &sensing->tilt,
            state->estimate.wheel_speed_radps[UNICYCLE_ROLLING], state->dt_s, comparable);
    }
    const float accel[3] = {gravity.x, gravity.y, gravity.z};
    const float gyro[3] = {imu->gyro_radps.x, imu->gyro_radps.y, imu->gyro_radps.z};
    sensing->suspect |=
        unicycle_tilt_update(&sensing->tilt, accel, gyro, state->dt_s) != UNICYCLE_OK;
}

static void report_axis(unicycle_estimate *estimate, size_t axis, float angle_rad,
                        float rate_radps) {
    estimate->angle_rad[axis] = angle_rad;
    estimate->rate_change_radps[axis] = rate_radps - estimate->rate_radps[axis];
    estimate->rate_radps[axis] = rate_radps;
}

static void report(const unicycle_sensing *sensing, const float level_rad[UNICYCLE_AXES],
                   unicycle_estimate *estimate) {
    const unicycle_euler *angles = &sensing->tilt.angles_rad;
    const unicycle_euler *rates = &sensing->tilt.rates_radps;
    report_axis(estimate, UNICYCLE_ROLL, angles->roll - level_rad[UNICYCLE_ROLL], rates->roll);
    report_axis(estimate, UNICYCLE_PITCH, angles->pitch - level_rad[UNICYCLE_PITCH], rates->pitch);
    estimate->yaw_rad = angles->yaw;
    estimate->yaw_rate_radps = rates->yaw;
    estimate->imu_age_s = sensing->imu.age_s;
    estimate->imus_in_use = sensing->imu.in_use;
}

void unicycle_sensing_step(unicycle_sensing *sensing, unicycle_settings *settings,
                           const unicycle_inputs *inputs, unicycle_state *state) {
    unicycle_imu_array *imu = &sensing->imu;
    unicycle_wheels_step(&sensing->wheels, &settings->wiring, inputs,
                         state->dt_s >= MIN_TICK_S ? 1.0f / state->dt_s : 0.0f, state);
    unicycle_imu_array_step(imu, sensing->channels, sensing->imu_count, settings->imus, inputs,
                            state);

    const bool blind = imu->in_use == 0;
    sensing->suspect = blind || imu->doubtful || imu->changed;
    if (!blind) {
        update_tilt(sensing, state);
    }
    const bool watched = state->armed && !blind;
    sensing->suspect |= watched && sensing->compensation.impact;
    sensing->slipping = watched && sensing->compensation.slipping;
    report(sensing, settings->level_rad, &state->estimate);

    if (state->armed) {
        const bool in_place = state->motion != UNICYCLE_MOTION_DRIVING &&
                              state->motion != UNICYCLE_MOTION_TURNING && !sensing->slipping;
        /* A leaning wheel that rolls back to its place truly turns the robot. */
        const float curving_radps = -settings->policy.axes[UNICYCLE_ROLL].balance_rad *
                                    state->estimate.wheel_speed_radps[UNICYCLE_ROLLING];
        unicycle_gyro_calibration_balance(&sensing->calibration, in_place, curving_radps,
                                          state->dt_s, &sensing->tilt);
    } else {
        unicycle_gyro_calibration_step(&sensing->calibration, imu, sensing->channels,
                                       sensing->imu_count, inputs, state->dt_s, settings->imus,
                                       &sensing->tilt);
    }
    sensing->blockers = unicycle_gyro_calibration_blockers(&sensing->calibration) |
                        (blind ? UNICYCLE_BLOCKER_NO_IMU : 0);
}
