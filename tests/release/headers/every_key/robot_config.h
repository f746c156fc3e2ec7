/* The robot "a __ _b_ __ c ___ _s _". Written by `unicycle design --header`: edit the robot file instead. */
#ifndef ROBOT_CONFIG_H
#define ROBOT_CONFIG_H

#include <unicycle/config.h>

#define ROBOT_IMU_COUNT 2
#define ROBOT_LAYOUT UNICYCLE_LAYOUT_PUBLISHED
#define ROBOT_CRITIC UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE

static const float robot_accel_weights[ROBOT_IMU_COUNT] = {0.7176079f, 0.28239202f};

static const unicycle_config robot_config = {
    .period_s = 0.0033333334f,
    .wheel_radius_m = 0.07f,
    .wheels = {{
        .counts_per_turn = 65536,
        .no_load_speed_radps = 41.123455f,
        .drive = UNICYCLE_DRIVE_COAST,
    }, {
        .counts_per_turn = 3000,
        .no_load_speed_radps = 20.0f,
        .drive = UNICYCLE_DRIVE_BRAKE,
    }},
    .imu_count = ROBOT_IMU_COUNT,
    .mounts = {{
        .position_m = {0.01f, -0.0f, 0.03f},
        .rotation = {
            {0.052304074f, 0.9985093f, -0.015602268f},
            {-0.9980212f, 0.05171974f, -0.035759747f},
            {-0.034899496f, 0.017441776f, 0.9992386f},
        },
    }, {
        .position_m = {-0.05f, 0.04f, 0.1f},
        .rotation = {
            {-0.2898882f, -0.94877803f, -0.12563851f},
            {-0.9487696f, 0.267648f, 0.16793077f},
            {-0.12570213f, 0.16788316f, -0.9777598f},
        },
    }},
    .accel_weights = robot_accel_weights,
    .layout = ROBOT_LAYOUT,
    .critic = ROBOT_CRITIC,
    .seed = 1,
    .settings = {
        .imus = {{
            .accel_offset_mps2 = {0.1f, -0.2f, 0.3f},
            .accel_scale = {1.01f, 0.99f, 1.02f},
            .gyro_offset_radps = {0.01f, 0.02f, -0.03f},
        }, {
            .accel_offset_mps2 = {0.0f, 0.0f, 0.0f},
            .accel_scale = {1.0f, 1.0f, 1.0f},
            .gyro_offset_radps = {0.0f, 0.0f, 0.0f},
        }},
        .level_rad = {0.0f, 0.0f},
        .wiring = {
            .motor_reversed = {true, false},
            .encoder_reversed = {false, true},
            .currents_swapped = false,
            .current_scale = 1.0f,
        },
        .tuning = {
            .learn = true,
            .probe_duty = 0.07f,
            .duty_limit = {0.9f, 0.7f},
            .learning_duty_limit = {0.8f, 0.5922788f},
            .safety_angle_rad = 0.3f,
            .out_of_bounds_s = 0.05f,
            .episode_limit_s = 600.0f,
            .log_period_s = 0.1f,
            .max_speed_mps = 0.25f,
        },
        .policy = {.axes = {{
            .gain = {-7.465725f, -0.4317494f, 0.008974905f},
            .dynamics = {
                {-1633.8141f, 0.0f, 0.7189826f, -29.56705f},
                {1633.8141f, 0.0f, -16.19345f, 665.9307f},
            },
            .friction_duty = 1.4285715e-07f,
            .delay_s = 0.002f,
        }, {
            .gain = {-5.7950144f, -0.8053315f, -0.115721606f},
            .dynamics = {
                {46.10042f, 0.0f, 4.2193103f, -84.38621f},
                {-74.50459f, 0.0f, -11.70896f, 234.1792f},
            },
            .friction_duty = 0.02f,
            .delay_s = 0.002f,
        }},
        .published_gain = {
            {0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f},
            {0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f},
        },
        },
    },
};

#endif
