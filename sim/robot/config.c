/* What a controller is told about a robot. */
#include "robot/robot.h"

#include "support/units.h"

#include <math.h>

#define LEAST_DUTY_LIMIT 0.01

/* One burst of slip can spoil what is learned, so the rolling wheel keeps to half its grip. On a
 * slippery floor that may not even overcome the motor's own friction. */
static double learning_duty_limit(const unicycle_robot *robot, size_t wheel) {
    const unicycle_robot_wheel *wheels = robot->wheels;
    if (wheels[wheel].learning_duty_limit > 0.0) {
        return wheels[wheel].learning_duty_limit;
    }
    if (wheel == UNICYCLE_REACTION) {
        return 1.0;
    }
    const double mass_kg = robot->chassis_mass_kg + wheels[UNICYCLE_REACTION].mass_kg +
                           wheels[UNICYCLE_ROLLING].mass_kg;
    const double grip_nm =
        robot->ground_friction * mass_kg * UNICYCLE_MPS2_PER_G * robot->wheel_radius_m;
    const double torque_nm = fmax(0.5 * grip_nm, 2.0 * wheels[wheel].friction_nm);
    return fmin(1.0, fmax(LEAST_DUTY_LIMIT, torque_nm / wheels[wheel].stall_torque_nm));
}

static void describe_imu(const unicycle_robot_imu *imu, unicycle_imu_mount *mount,
                         unicycle_imu_calibration *calibration) {
    for (size_t i = 0; i < 3; i++) {
        mount->position_m[i] = (float)imu->position_m[i];
        for (size_t j = 0; j < 3; j++) {
            mount->rotation[i][j] = (float)imu->rotation[i][j];
        }
        calibration->accel_offset_mps2[i] = (float)imu->accel_offset_mps2[i];
        calibration->accel_scale[i] = (float)imu->accel_scale[i];
        calibration->gyro_offset_radps[i] = (float)imu->gyro_offset_radps[i];
    }
}

unicycle_config unicycle_robot_config(const unicycle_robot *robot) {
    unicycle_config config = unicycle_config_default();
    config.period_s = (float)robot->period_s;
    config.wheel_radius_m = (float)robot->wheel_radius_m;
    config.layout = robot->layout;
    config.critic = robot->critic;
    config.pwm_hz = (float)robot->pwm_hz;
    config.battery_v = (float)robot->battery_v;
    config.battery_low_v = (float)robot->battery_low_v;
    config.battery_warning_v = (float)robot->battery_warning_v;
    config.fence_m = (float)robot->fence_m;
    config.limits_are_ceilings = robot->limits_are_ceilings;
    config.stand_up = (unicycle_stand_up_config){
        robot->stand_up,
        robot->stand_up_tries,
        {(float)robot->rest_rad[UNICYCLE_ROLL], (float)robot->rest_rad[UNICYCLE_PITCH]}};

    unicycle_tuning *tuning = &config.settings.tuning;
    tuning->safety_angle_rad = (float)robot->safety_angle_rad;
    tuning->episode_limit_s = (float)robot->episode_limit_s;
    tuning->log_period_s = (float)robot->log_period_s;
    tuning->probe_duty = (float)robot->probe_duty;
    tuning->max_speed_mps = (float)robot->max_speed_mps;

    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const unicycle_robot_wheel *wheel = &robot->wheels[i];
        config.wheels[i].counts_per_turn = wheel->counts_per_turn;
        config.wheels[i].no_load_speed_radps = (float)wheel->no_load_speed_radps;
        config.wheels[i].drive = wheel->drive;
        config.settings.wiring.encoder_reversed[i] = wheel->encoder_reversed;
        tuning->duty_limit[i] = (float)wheel->duty_limit;
        tuning->learning_duty_limit[i] = (float)learning_duty_limit(robot, i);
    }

    config.imu_count = robot->imu_count;
    for (size_t i = 0; i < robot->imu_count; i++) {
        config.imu_models[i] = robot->imus[i].model;
        describe_imu(&robot->imus[i], &config.mounts[i], &config.settings.imus[i]);
    }
    return config;
}
