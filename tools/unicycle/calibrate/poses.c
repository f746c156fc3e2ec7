#include "calibrate/poses.h"

#include "support/units.h"
#include "support/vector.h"

#define BLOCK_S 0.2
#define MIN_BLOCK_SAMPLES 4
#define MIN_RUN_BLOCKS 4
#define MAX_GAP_S 1.0
#define SAME_POSE_RAD (2.0 * UNICYCLE_RAD_PER_DEG)
#define AGREEMENT_SIGMAS 5.0
#define MAX_GYRO_OFFSET_RADPS 0.35 /* 20 deg/s, the widest that data sheets allow */
#define MAX_GRAVITY_ERROR 0.3

/* For the accelerometer and the gyro. */
static const double max_noise[2] = {0.35, 0.08};
static const double negligible_drift[2] = {0.02, 0.002};

static double samples_of(const sample_sums *sums, size_t channel) {
    return channel < LOG_IMU_GYRO ? sums->count : sums->gyro_count;
}

double sample_mean(const sample_sums *sums, size_t channel) {
    const double count = samples_of(sums, channel);
    return count > 0.0 ? sums->sum[channel] / count : NAN;
}

double sample_variance(const sample_sums *sums, size_t channel) {
    const double mean = sample_mean(sums, channel);
    return isnan(mean) ? NAN
                       : fabs(sums->square_sum[channel] / samples_of(sums, channel) - mean * mean);
}

static vec3 mean_vector(const sample_sums *sums, size_t first) {
    return (vec3){sample_mean(sums, first), sample_mean(sums, first + 1),
                  sample_mean(sums, first + 2)};
}

static void add_sums(sample_sums *total, double sign, const sample_sums *part) {
    total->count += sign * part->count;
    total->gyro_count += sign * part->gyro_count;
    total->seconds += sign * part->seconds;
    for (size_t channel = 0; channel < 6; channel++) {
        total->sum[channel] += sign * part->sum[channel];
        total->square_sum[channel] += sign * part->square_sum[channel];
    }
}

static void keep_pose(pose_finder *finder, const sample_sums *visit) {
    add_sums(&finder->still, 1.0, visit);
    const vec3 up = mean_vector(visit, LOG_IMU_ACCEL);
    size_t i = 0;
    while (i < finder->pose_count &&
           vec3_angle(mean_vector(&finder->poses[i], LOG_IMU_ACCEL), up) > SAME_POSE_RAD) {
        i++;
    }
    if (i < MAX_POSES) {
        add_sums(&finder->poses[i], 1.0, visit);
        finder->pose_count += i == finder->pose_count;
    }
}

static void end_run(pose_finder *finder) {
    if (finder->run_blocks >= MIN_RUN_BLOCKS) {
        add_sums(&finder->run, -1.0, &finder->first);
        add_sums(&finder->run, -1.0, &finder->last);
        keep_pose(finder, &finder->run);
    }
    finder->run = (sample_sums){0};
    finder->run_blocks = 0;
}

/* The comparisons here and in the next function pass over an absent gyro, whose figures are NaN. */
static bool is_quiet(const sample_sums *block) {
    for (size_t channel = 0; channel < 6; channel++) {
        if (sqrt(sample_variance(block, channel)) > max_noise[channel / 3]) {
            return false;
        }
    }
    const double gravity = vec3_length(mean_vector(block, LOG_IMU_ACCEL)) / UNICYCLE_MPS2_PER_G;
    return fabs(gravity - 1.0) < MAX_GRAVITY_ERROR &&
           !(vec3_length(mean_vector(block, LOG_IMU_GYRO)) > MAX_GYRO_OFFSET_RADPS);
}

static bool agrees(const sample_sums *block, const sample_sums *run) {
    for (size_t channel = 0; channel < 6; channel++) {
        const double noise = sqrt(sample_variance(block, channel) / block->count);
        if (fabs(sample_mean(block, channel) - sample_mean(run, channel)) >
            negligible_drift[channel / 3] + AGREEMENT_SIGMAS * noise) {
            return false;
        }
    }
    return true;
}

static void end_block(pose_finder *finder) {
    const sample_sums *block = &finder->block;
    const bool quiet = is_quiet(block);
    if (!quiet || !agrees(block, &finder->run)) {
        end_run(finder);
    }
    if (quiet) {
        if (finder->run_blocks++ == 0) {
            finder->first = *block;
        }
        finder->last = *block;
        add_sums(&finder->run, 1.0, block);
    }
    finder->block = (sample_sums){0};
}

void pose_finder_finish(pose_finder *finder) {
    end_run(finder);
    finder->block = (sample_sums){0};
}

void pose_finder_add(pose_finder *finder, const log_row *row, size_t imu) {
    if (!log_row_has(row, LOG_IMU(imu), 3) || log_imu_is_silent(row, imu)) {
        return;
    }
    const bool driven =
        fabs(row->values[LOG_REACTION_DUTY]) > 0.0 || fabs(row->values[LOG_ROLLING_DUTY]) > 0.0;
    if (driven || row->rebooted || row->step_s > MAX_GAP_S) {
        pose_finder_finish(finder);
        return;
    }
    const bool has_gyro = log_row_has(row, LOG_IMU(imu) + LOG_IMU_GYRO, 3);
    sample_sums *block = &finder->block;
    block->count++;
    block->gyro_count += has_gyro;
    block->seconds += row->step_s;
    for (size_t channel = 0; channel < (has_gyro ? 6 : 3); channel++) {
        const double value = row->values[LOG_IMU(imu) + channel];
        block->sum[channel] += value;
        block->square_sum[channel] += value * value;
    }
    if (block->seconds > BLOCK_S - 0.5 * row->step_s && block->count >= MIN_BLOCK_SAMPLES) {
        end_block(finder);
    }
}
