/* What a board sees of the world: motor drivers, encoders, current sensors and IMUs. */
#include "world/noise.h"
#include "world/parts.h"

#define ADC_LARGEST_COUNT 4095.0
#define ADC_NOISE_COUNTS 4.0
#define BATTERY_NOISE 0.003 /* of the voltage */

void unicycle_world_drive(unicycle_world *world, size_t wheel, double duty, bool on) {
    unicycle_harness *harness = &world->harness;
    const double applied = on && !isnan(duty) ? within(duty, 1.0) : 0.0;
    if (applied != harness->duty[wheel] || on != harness->on[wheel]) {
        unicycle_world_split_step(world);
        harness->duty[wheel] = applied;
        harness->on[wheel] = on;
        unicycle_world_power_motors(world);
    }
}

void unicycle_world_set_pwm(unicycle_world *world, double frequency_hz) {
    if (frequency_hz != world->plant.robot.pwm_hz) {
        unicycle_world_split_step(world);
        world->plant.robot.pwm_hz = frequency_hz;
    }
}

uint16_t unicycle_world_encoder(const unicycle_world *world, size_t wheel) {
    const unicycle_harness *harness = &world->harness;
    const size_t source = other_end(wheel, harness->encoders_swapped);
    if (harness->encoder_dead[source]) {
        return harness->encoder_offset[wheel];
    }
    const unicycle_robot_wheel *spec = &world->plant.robot.wheels[source];
    const double turns =
        sign_of(spec->encoder_reversed) * world->shaft_angle_rad[source] / UNICYCLE_RAD_PER_TURN;
    return (uint16_t)(llrint(turns * spec->counts_per_turn) + harness->encoder_offset[wheel]);
}

/* The current that leaves a driver, positive for a positive duty at rest. */
static double driver_current_a(const unicycle_world *world, size_t channel) {
    const size_t source = other_end(channel, world->harness.motors_swapped);
    const unicycle_robot_wheel *wheel = &world->plant.robot.wheels[source];
    const unicycle_drivetrain *drivetrain = &world->drivetrains[source];
    const double torque_nm = motor_torque_nm(
        &drivetrain->motor,
        shaft_speed_radps(drivetrain, wheel, world->truth.wheel_speed_radps[source]));
    return sign_of(wheel->motor_reversed) * wheel->stall_current_a * torque_nm /
           wheel->stall_torque_nm;
}

uint16_t unicycle_world_current_adc(unicycle_world *world, size_t wheel) {
    /* The noise is a function of time, so one reading does not change the next. */
    uint64_t noise = noise_stream(noise_stream(world->seed, wheel), world->now_us);
    const double current_a =
        driver_current_a(world, other_end(wheel, world->harness.currents_swapped));
    const double counts = UNICYCLE_ADC_ZERO_COUNTS + UNICYCLE_ADC_COUNTS_PER_AMPERE * current_a +
                          ADC_NOISE_COUNTS * noise_normal_pair(&noise).first;
    return (uint16_t)lrint(fmin(fmax(counts, 0.0), ADC_LARGEST_COUNT));
}

double unicycle_world_battery_v(const unicycle_world *world) {
    const unicycle_robot *robot = &world->plant.robot;
    if (robot->battery_v == 0.0) {
        return 0.0;
    }
    uint64_t noise = noise_stream(noise_stream(world->seed, BATTERY_STREAM), world->now_us);
    return robot->battery_v * unicycle_drivetrains_supply(world->drivetrains, robot) *
           (1.0 + BATTERY_NOISE * noise_normal_pair(&noise).first);
}

const unicycle_raw_sample *unicycle_world_imu(const unicycle_world *world, size_t imu) {
    return &world->imus[imu].newest;
}

uint64_t unicycle_world_next_sample_us(const unicycle_world *world, size_t imu) {
    return unicycle_sim_imu_next_us(&world->imus[imu]);
}

void unicycle_world_configure_imu(unicycle_world *world, size_t imu, double rate_hz,
                                  double accel_range_mps2, double gyro_range_radps) {
    unicycle_robot_imu *spec = &world->imus[imu].spec;
    if (unicycle_sim_imu_fits(rate_hz, spec->latency_s)) {
        spec->rate_hz = rate_hz;
    }
    spec->accel_range_mps2 = accel_range_mps2;
    spec->gyro_range_radps = gyro_range_radps;
}

void unicycle_world_read(unicycle_world *world, unicycle_inputs *inputs) {
    inputs->time_us = world->now_us;
    inputs->battery_v = (float)unicycle_world_battery_v(world);
    for (size_t i = 0; i < world->plant.robot.imu_count; i++) {
        inputs->imus[i] = unicycle_sim_imu_read(&world->imus[i]);
    }
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const double counts = unicycle_world_current_adc(world, i) - UNICYCLE_ADC_ZERO_COUNTS;
        inputs->current_a[i] = (float)(counts / UNICYCLE_ADC_COUNTS_PER_AMPERE);
        inputs->encoders[i] = unicycle_world_encoder(world, i);
    }
}
