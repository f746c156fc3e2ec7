#include "scripted_motion.h"

#include <math.h>

#define TURN (360.0 * DEGREE)
#define TICK_US 5000
#define STEP_S 1e-4 /* of the numerical derivatives */

typedef struct pose {
    double axes[3][3]; /* the body's, in the world */
    double imu_m[3];   /* from the ground contact */
} pose;

static double wave_at(const scripted_motion_wave *wave, double t) {
    return wave->centre + wave->amplitude * sin(TURN * wave->hz * t);
}

/* Turns `v` about one of the coordinate axes. */
static void turn(double v[3], size_t axis, double angle) {
    const double a = v[(axis + 1) % 3];
    const double b = v[(axis + 2) % 3];
    v[(axis + 1) % 3] = cos(angle) * a - sin(angle) * b;
    v[(axis + 2) % 3] = sin(angle) * a + cos(angle) * b;
}

/* The chassis pitches on the axle, the wheel leans on the ground, and both yaw. */
static void to_world(const scripted_motion *robot, double t, double axle_height_m, double v[3]) {
    turn(v, 1, wave_at(&robot->pitch_rad, t));
    v[2] += axle_height_m;
    turn(v, 0, wave_at(&robot->roll_rad, t));
    turn(v, 2, robot->yaw_rate_radps * t);
}

static pose pose_at(const scripted_motion *robot, size_t imu, double t) {
    pose at = {0};
    for (size_t i = 0; i < 3; i++) {
        at.axes[i][i] = 1.0;
        to_world(robot, t, 0.0, at.axes[i]);
        at.imu_m[i] = robot->config.mounts[imu].position_m[i];
    }
    to_world(robot, t, robot->config.wheel_radius_m, at.imu_m);
    return at;
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void take_sample(scripted_motion *robot, size_t imu, double t) {
    const pose before = pose_at(robot, imu, t - STEP_S);
    const pose now = pose_at(robot, imu, t);
    const pose after = pose_at(robot, imu, t + STEP_S);
    const scripted_motion_wave *speed = &robot->speed_mps;
    double force[3] = {(wave_at(speed, t + STEP_S) - wave_at(speed, t - STEP_S)) / (2.0 * STEP_S),
                       wave_at(speed, t) * robot->yaw_rate_radps, GRAVITY_MPS2};
    turn(force, 2, robot->yaw_rate_radps * t);
    for (size_t i = 0; i < 3; i++) {
        force[i] += (before.imu_m[i] - 2.0 * now.imu_m[i] + after.imu_m[i]) / (STEP_S * STEP_S);
    }
    double accel[3];
    double gyro[3];
    for (size_t i = 0; i < 3; i++) {
        const size_t j = (i + 1) % 3;
        const double *third = now.axes[(i + 2) % 3];
        accel[i] = dot(now.axes[i], force) + 0.07 * random_normal(&robot->seed);
        gyro[i] = (dot(after.axes[j], third) - dot(before.axes[j], third)) / (2.0 * STEP_S) +
                  robot->gyro_bias_radps[imu][i] +
                  robot->gyro_noise_radps * random_normal(&robot->seed);
    }
    const unicycle_imu_mount *mount = &robot->config.mounts[imu];
    unicycle_imu_sample *sample = &robot->inputs.imus[imu];
    for (size_t i = 0; i < 3; i++) {
        const double axis[3] = {mount->rotation[0][i], mount->rotation[1][i],
                                mount->rotation[2][i]};
        sample->accel_mps2[i] = (float)dot(axis, accel);
        sample->gyro_radps[i] = (float)dot(axis, gyro);
    }
    sample->clipped = false;
}

static uint16_t rolling_encoder(const scripted_motion *robot, double t) {
    const scripted_motion_wave *speed = &robot->speed_mps;
    double rolled_m = robot->slipped_m + speed->centre * t;
    if (speed->hz > 0.0) {
        rolled_m += speed->amplitude * (1.0 - cos(TURN * speed->hz * t)) / (TURN * speed->hz);
    }
    const double angle = rolled_m / robot->config.wheel_radius_m - wave_at(&robot->pitch_rad, t);
    return (uint16_t)llround(angle / TURN * robot->config.wheels[UNICYCLE_ROLLING].counts_per_turn);
}

void scripted_motion_init(scripted_motion *robot) {
    *robot = (scripted_motion){
        .gyro_noise_radps = 0.01f,
        .sample_period_us = TICK_US + 20,
        .seed = 1,
        .next_sample_us = {1000, 3500},
        .config = unicycle_config_default(),
    };
    unicycle_config *config = &robot->config;
    config->wheel_radius_m = 0.075f;
    config->wheels[UNICYCLE_REACTION].counts_per_turn = 1736;
    config->wheels[UNICYCLE_ROLLING].counts_per_turn = 3020;
    config->imu_count = SCRIPTED_MOTION_IMUS;
    config->mounts[0] =
        (unicycle_imu_mount){{-0.043f, 0.035f, -0.030f}, {{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}}};
    config->mounts[1] =
        (unicycle_imu_mount){{-0.108f, 0.045f, -0.028f}, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    robot->state.dt_s = config->period_s;
    assert_int_equal(unicycle_sensing_init(&robot->sensing, robot->channels, config), UNICYCLE_OK);
}

void scripted_motion_init_armed(scripted_motion *robot) {
    scripted_motion_init(robot);
    scripted_motion_run(robot, 1.2);
    assert_int_equal(robot->sensing.blockers, 0);
    robot->state.armed = true;
}

void scripted_motion_read(scripted_motion *robot) {
    robot->elapsed_us += TICK_US;
    robot->inputs.time_us += TICK_US;
    for (size_t i = 0; i < SCRIPTED_MOTION_IMUS; i++) {
        uint64_t *due_us = &robot->next_sample_us[i];
        for (; *due_us <= robot->elapsed_us; *due_us += robot->sample_period_us) {
            take_sample(robot, i, 1e-6 * ((double)*due_us - (double)robot->latency_us));
            robot->inputs.imus[i].time_us = robot->inputs.time_us - (robot->elapsed_us - *due_us);
        }
    }
    robot->slipped_m += robot->slip_mps * 1e-6 * TICK_US;
    robot->inputs.encoders[UNICYCLE_ROLLING] =
        rolling_encoder(robot, 1e-6 * (double)robot->elapsed_us);
}

void scripted_motion_sense(scripted_motion *robot) {
    unicycle_sensing_step(&robot->sensing, &robot->config.settings, &robot->inputs, &robot->state);
}

scripted_motion_record scripted_motion_run(scripted_motion *robot, double seconds) {
    scripted_motion_record record = {0};
    const long ticks = lround(seconds * 1e6 / TICK_US);
    for (long tick = 0; tick < ticks; tick++) {
        scripted_motion_read(robot);
        scripted_motion_sense(robot);
        const pose truth = pose_at(robot, 0, 1e-6 * (double)robot->elapsed_us);
        const float *angles = robot->state.estimate.angle_rad;
        const double roll = angles[UNICYCLE_ROLL] - atan2(truth.axes[1][2], truth.axes[2][2]);
        const double pitch = angles[UNICYCLE_PITCH] + asin(truth.axes[0][2]);
        record.rms_error_deg += (roll * roll + pitch * pitch) / (2.0 * (double)ticks);
        record.worst_error_deg =
            fmax(record.worst_error_deg, fmax(fabs(roll), fabs(pitch)) / DEGREE);
        record.suspect_ticks += robot->sensing.suspect;
        record.slipping_ticks += robot->sensing.slipping;
    }
    assert_true(isfinite(record.rms_error_deg));
    record.rms_error_deg = sqrt(record.rms_error_deg) / DEGREE;
    return record;
}
