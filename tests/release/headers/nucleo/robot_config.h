/* The robot "nucleo". Written by `unicycle design --header`: edit the robot file instead. */
#ifndef ROBOT_CONFIG_H
#define ROBOT_CONFIG_H

#include <unicycle/config.h>

#define ROBOT_IMU_COUNT 2
#define ROBOT_LAYOUT UNICYCLE_LAYOUT_AXES
#define ROBOT_CRITIC UNICYCLE_CRITIC_TRANSITION

static const float robot_accel_weights[ROBOT_IMU_COUNT] = {0.7157713f, 0.28422868f};

static const unicycle_config robot_config = {
    .period_s = 0.005f,
    .wheel_radius_m = 0.075f,
    .wheels = {{
        .counts_per_turn = 1736,
        .no_load_speed_radps = 35.0f,
        .drive = UNICYCLE_DRIVE_COAST,
    }, {
        .counts_per_turn = 3020,
        .no_load_speed_radps = 18.0f,
        .drive = UNICYCLE_DRIVE_COAST,
    }},
    .imu_count = ROBOT_IMU_COUNT,
    .mounts = {{
        .position_m = {-0.043f, 0.035f, -0.03f},
        .rotation = {
            {0.0f, 1.0f, 0.0f},
            {-1.0f, 0.0f, 0.0f},
            {0.0f, 0.0f, 1.0f},
        },
    }, {
        .position_m = {-0.108f, 0.045f, -0.028f},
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
            .learning_duty_limit = {1.0f, 0.76640624f},
            .safety_angle_rad = 0.21f,
            .out_of_bounds_s = 0.05f,
            .episode_limit_s = 0.0f,
            .log_period_s = 0.05f,
            .max_speed_mps = 0.5f,
        },
        .policy = {.axes = {{
            .gain = {-18.846077f, -2.5870006f, -0.06680066f},
            .dynamics = {
                {53.09146f, 0.0f, 0.5875322f, -20.563627f},
                {-53.09146f, 0.0f, -13.682771f, 478.89697f},
            },
            .friction_duty = 0.02f,
            .delay_s = 0.001f,
        }, {
            .gain = {-5.6969285f, -0.839687f, -0.127297f},
            .dynamics = {
                {37.136078f, 0.0f, 3.7308128f, -67.15463f},
                {-55.996895f, 0.0f, -10.051634f, 180.92941f},
            },
            .friction_duty = 0.02f,
            .delay_s = 0.001f,
        }},
        },
    },
};

#endif
