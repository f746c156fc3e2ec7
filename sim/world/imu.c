#include "world/imu.h"

#include "support/rotation.h"
#include "support/units.h"
#include "world/noise.h"

#include <math.h>
#include <string.h>

#define FULL_SCALE_COUNTS 32768.0
#define CLOCK_TOLERANCE 0.01
#define FASTEST_RATE_HZ 1e5

static double period_us(const unicycle_sim_imu *imu) {
    return 1e6 * imu->clock_error / imu->spec.rate_hz;
}

bool unicycle_sim_imu_fits(double rate_hz, double latency_s) {
    return rate_hz >= 1.0 && rate_hz <= FASTEST_RATE_HZ && latency_s >= 0.0 &&
           rate_hz * latency_s <= IMU_SAMPLES_UNDER_WAY;
}

/* The errors that no robot file can know. */
static void draw_errors(unicycle_sim_imu *imu, uint64_t random) {
    unicycle_robot_imu *spec = &imu->spec;
    double turned_deg[3];
    for (size_t i = 0; i < 3; i++) {
        const normal_pair scales = noise_normal_pair(&random);
        const normal_pair others = noise_normal_pair(&random);
        spec->accel_scale[i] /= 1.0 + spec->scale_error * scales.first;
        imu->gyro_scale[i] = 1.0 + spec->scale_error * scales.second;
        spec->accel_offset_mps2[i] += spec->accel_bias_mps2 * others.first;
        turned_deg[i] = spec->mounting_error_rad / UNICYCLE_RAD_PER_DEG * others.second;
    }
    unicycle_rotation mount;
    memcpy(mount.m, spec->rotation, sizeof mount.m);
    mount = unicycle_rotation_product(mount, unicycle_rotation_from_degrees(turned_deg));
    memcpy(spec->rotation, mount.m, sizeof mount.m);
}

void unicycle_sim_imu_init(unicycle_sim_imu *imu, const unicycle_robot_imu *spec, uint64_t seed) {
    *imu = (unicycle_sim_imu){.spec = *spec, .noise = seed};
    imu->latency_us = unicycle_microseconds(spec->latency_s);
    imu->clock_error = 1.0 + CLOCK_TOLERANCE * noise_uniform(&imu->noise);
    imu->due_us = 1.0 + period_us(imu) * 0.5 * (1.0 + noise_uniform(&imu->noise));
    for (size_t i = 0; i < 3; i++) {
        imu->gyro_bias_radps[i] = spec->gyro_bias_radps * noise_normal_pair(&imu->noise).first;
    }
    draw_errors(imu, noise_stream(seed, 0));
}

static int16_t to_counts(double value, double range) {
    /* Adding the offset makes truncation round to the nearest count. */
    const double counts = within(value * (FULL_SCALE_COUNTS / range), FULL_SCALE_COUNTS);
    const int32_t rounded = (int32_t)(counts + (FULL_SCALE_COUNTS + 0.5)) + INT16_MIN;
    return (int16_t)(rounded > INT16_MAX ? INT16_MAX : rounded);
}

/* What the module feels `ahead_s` after `motion`. */
static unicycle_imu_signal feel(const unicycle_robot_imu *spec, const unicycle_body_motion *motion,
                                double ahead_s) {
    const vec3 position = vec3_load(spec->position_m);
    const vec3 rate = vec3_add_scaled(motion->state.rate_radps, ahead_s, motion->change.rate_radps);
    const vec3 about_axle = vec3_add(vec3_cross(motion->change.rate_radps, position),
                                     vec3_cross(rate, vec3_cross(rate, position)));
    const vec3 force = vec3_add_scaled(vec3_add(motion->specific_force_mps2, about_axle),
                                       UNICYCLE_MPS2_PER_G * ahead_s, vec3_cross(motion->up, rate));
    return (unicycle_imu_signal){force, rate};
}

/* Two Butterworth poles, by the trapezoidal rule, which is stable at any step. */
static void low_pass(vec3 *output, vec3 *slope, vec3 input, double radps, double duration_s) {
    const double half = 0.5 * duration_s * radps;
    const vec3 pulled =
        vec3_add_scaled(*slope, half * radps, vec3_add_scaled(input, -1.0, *output));
    const vec3 mean_slope = vec3_scale(1.0 / (1.0 + M_SQRT2 * half + half * half), pulled);
    *output = vec3_add_scaled(*output, duration_s, mean_slope);
    *slope = vec3_add_scaled(vec3_scale(2.0, mean_slope), -1.0, *slope);
}

/* The low-pass's output and slope `ahead_s` after `motion`. */
static void filter_ahead(const unicycle_sim_imu *imu, const unicycle_body_motion *motion,
                         double ahead_s, unicycle_imu_signal *output, unicycle_imu_signal *slope) {
    const unicycle_imu_signal input = feel(&imu->spec, motion, 0.5 * ahead_s);
    const double radps = UNICYCLE_RAD_PER_TURN * imu->spec.low_pass_hz;
    *output = imu->filter_started ? imu->filtered : input;
    *slope = imu->filtered_slope;
    low_pass(&output->force_mps2, &slope->force_mps2, input.force_mps2, radps, ahead_s);
    low_pass(&output->rate_radps, &slope->rate_radps, input.rate_radps, radps, ahead_s);
}

void unicycle_sim_imu_filter(unicycle_sim_imu *imu, const unicycle_body_motion *motion,
                             double duration_s) {
    if (imu->spec.low_pass_hz > 0.0) {
        filter_ahead(imu, motion, duration_s, &imu->filtered, &imu->filtered_slope);
        imu->filter_started = true;
    }
}

/* The noise is that of the output, so the low-pass takes none of it away. */
static void measure(unicycle_sim_imu *imu, const unicycle_body_motion *motion, double ahead_s,
                    unicycle_raw_sample *sample) {
    const unicycle_robot_imu *spec = &imu->spec;
    unicycle_imu_signal signal;
    if (spec->low_pass_hz > 0.0) {
        unicycle_imu_signal slope;
        filter_ahead(imu, motion, ahead_s, &signal, &slope);
    } else {
        signal = feel(spec, motion, ahead_s);
    }
    for (size_t i = 0; i < 3; i++) {
        const vec3 axis = {spec->rotation[0][i], spec->rotation[1][i], spec->rotation[2][i]};
        const normal_pair noise = noise_normal_pair(&imu->noise);
        const double accel = vec3_dot(axis, signal.force_mps2) / spec->accel_scale[i] +
                             spec->accel_offset_mps2[i] + spec->accel_noise_mps2 * noise.first;
        const double gyro = vec3_dot(axis, signal.rate_radps) * imu->gyro_scale[i] +
                            spec->gyro_offset_radps[i] + imu->gyro_bias_radps[i] +
                            imu->faults.gyro_bias_radps + spec->gyro_noise_radps * noise.second;
        sample->accel[i] = to_counts(accel, spec->accel_range_mps2);
        sample->gyro[i] = to_counts(gyro, spec->gyro_range_radps);
    }
}

static void overdrive_gyro(unicycle_imu_faults *faults, int16_t gyro[3]) {
    if (faults->wrapped_samples > 0) {
        faults->wrapped_samples--;
        gyro[0] = gyro[1] = gyro[2] = faults->wrapped_samples % 2 ? INT16_MAX : INT16_MIN;
    } else if (faults->clipped_samples > 0) {
        faults->clipped_samples--;
        gyro[0] = gyro[1] = gyro[2] = INT16_MAX;
    }
}

static void deliver(unicycle_sim_imu *imu, uint64_t until_us) {
    for (; imu->delivered != imu->taken; imu->delivered++) {
        const unicycle_raw_sample *sample = &imu->queue[imu->delivered % IMU_QUEUE_LENGTH];
        if (sample->time_us > until_us) {
            return;
        }
        if (sample->time_us < imu->faults.silent_until_us) {
            continue;
        }
        if (sample->time_us < imu->faults.frozen_until_us && imu->newest.time_us != 0) {
            imu->newest.time_us = sample->time_us;
        } else {
            imu->newest = *sample;
        }
    }
}

void unicycle_sim_imu_run(unicycle_sim_imu *imu, const unicycle_body_motion *motion,
                          uint64_t motion_us, uint64_t until_us) {
    while ((uint64_t)imu->due_us <= until_us) {
        const uint64_t time_us = (uint64_t)imu->due_us;
        deliver(imu, time_us);
        unicycle_raw_sample *sample = &imu->queue[imu->taken++ % IMU_QUEUE_LENGTH];
        sample->time_us = time_us + imu->latency_us;
        measure(imu, motion, 1e-6 * (double)(time_us - motion_us), sample);
        overdrive_gyro(&imu->faults, sample->gyro);
        imu->due_us += period_us(imu);
    }
    deliver(imu, until_us);
}

uint64_t unicycle_sim_imu_next_us(const unicycle_sim_imu *imu) {
    if (imu->delivered != imu->taken) {
        return imu->queue[imu->delivered % IMU_QUEUE_LENGTH].time_us;
    }
    return (uint64_t)imu->due_us + imu->latency_us;
}

static bool at_end_of_range(int16_t counts) {
    return counts == INT16_MAX || counts == INT16_MIN;
}

unicycle_imu_sample unicycle_sim_imu_read(const unicycle_sim_imu *imu) {
    const unicycle_raw_sample *raw = &imu->newest;
    unicycle_imu_sample sample = {.time_us = raw->time_us};
    for (size_t i = 0; i < 3; i++) {
        sample.accel_mps2[i] =
            (float)(raw->accel[i] * imu->spec.accel_range_mps2 / FULL_SCALE_COUNTS);
        sample.gyro_radps[i] =
            (float)(raw->gyro[i] * imu->spec.gyro_range_radps / FULL_SCALE_COUNTS);
        sample.clipped |= at_end_of_range(raw->accel[i]) || at_end_of_range(raw->gyro[i]);
    }
    return sample;
}
