/* The robot "mini". Written by `unicycle design --header`: edit the robot file instead. */
#ifndef ROBOT_CONFIG_H
#define ROBOT_CONFIG_H

#include <unicycle/config.h>

#define ROBOT_IMU_COUNT 4
#define ROBOT_LAYOUT UNICYCLE_LAYOUT_AXES
#define ROBOT_CRITIC UNICYCLE_CRITIC_TRANSITION

static const float robot_accel_weights[ROBOT_IMU_COUNT] = {0.19215964f, 0.19215964f, 0.30784038f, 0.30784038f};

static const unicycle_config robot_config = {
    .period_s = 0.002f,
    .wheel_radius_m = 0.032f,
    .wheels = {{
        .counts_per_turn = 16384,
        .no_load_speed_radps = 600.0f,
        .drive = UNICYCLE_DRIVE_BRAKE,
    }, {
        .counts_per_turn = 16384,
        .no_load_speed_radps = 600.0f,
        .drive = UNICYCLE_DRIVE_BRAKE,
    }},
    .imu_count = ROBOT_IMU_COUNT,
    .mounts = {{
        .position_m = {-0.026f, -0.0185f, 0.05338f},
        .rotation = {
            {1.0f, 0.0f, 0.0f},
            {0.0f, 1.0f, 0.0f},
            {0.0f, 0.0f, 1.0f},
        },
    }, {
        .position_m = {0.026f, 0.0185f, 0.05338f},
        .rotation = {
            {1.0f, 0.0f, 0.0f},
            {0.0f, 1.0f, 0.0f},
            {0.0f, 0.0f, 1.0f},
        },
    }, {
        .position_m = {0.026f, -0.0185f, 0.01062f},
        .rotation = {
            {1.0f, 0.0f, 0.0f},
            {0.0f, 1.0f, 0.0f},
            {0.0f, 0.0f, 1.0f},
        },
    }, {
        .position_m = {-0.026f, 0.0185f, 0.01062f},
        .rotation = {
            {1.0f, 0.0f, 0.0f},
            {0.0f, 1.0f, 0.0f},
            {0.0f, 0.0f, 1.0f},
        },
    }},
    .accel_weights = robot_accel_weights,
    .layout = ROBOT_LAYOUT,
    .critic = ROBOT_CRITIC,
    .seed = 1,
    .settings = {
        .imus = {{
            .accel_offset_mps2 = {0.0f, 0.0f, 0.0f},
            .accel_scale = {1.0f, 1.0f, 1.0f},
            .gyro_offset_radps = {0.0f, 0.0f, 0.0f},
        }, {
            .accel_offset_mps2 = {0.0f, 0.0f, 0.0f},
            .accel_scale = {1.0f, 1.0f, 1.0f},
            .gyro_offset_radps = {0.0f, 0.0f, 0.0f},
        }, {
            .accel_offset_mps2 = {0.0f, 0.0f, 0.0f},
            .accel_scale = {1.0f, 1.0f, 1.0f},
            .gyro_offset_radps = {0.0f, 0.0f, 0.0f},
        }, {
            .accel_offset_mps2 = {0.0f, 0.0f, 0.0f},
            .accel_scale = {1.0f, 1.0f, 1.0f},
            .gyro_offset_radps = {0.0f, 0.0f, 0.0f},
        }},
        .level_rad = {0.0f, 0.0f},
        .wiring = {
            .motor_reversed = {false, false},
            .encoder_reversed = {false, false},
            .currents_swapped = false,
            .current_scale = 1.0f,
        },
        .tuning = {
            .learn = true,
            .probe_duty = 0.3f,
            .duty_limit = {1.0f, 1.0f},
            .learning_duty_limit = {1.0f, 0.1789344f},
            .safety_angle_rad = 0.35f,
            .out_of_bounds_s = 0.05f,
            .episode_limit_s = 0.0f,
            .log_period_s = 0.05f,
            .max_speed_mps = 0.5f,
        },
        .policy = {.axes = {{
            .gain = {0.0f, 0.0f, 0.0f},
            .dynamics = {
                {0.0f, 0.0f, 0.0f, 0.0f},
                {0.0f, 0.0f, 0.0f, 0.0f},
            },
            .friction_duty = 0.0f,
            .delay_s = 0.0f,
        }, {
            .gain = {0.0f, 0.0f, 0.0f},
            .dynamics = {
                {0.0f, 0.0f, 0.0f, 0.0f},
                {0.0f, 0.0f, 0.0f, 0.0f},
            },
            .friction_duty = 0.0f,
            .delay_s = 0.0f,
        }},
        },
    },
};

#endif
