/* The robot "wheelbot". Written by `unicycle design --header`: edit the robot file instead. */
#ifndef ROBOT_CONFIG_H
#define ROBOT_CONFIG_H

#include <unicycle/config.h>

#define ROBOT_IMU_COUNT 4
#define ROBOT_LAYOUT UNICYCLE_LAYOUT_AXES
#define ROBOT_CRITIC UNICYCLE_CRITIC_TRANSITION

static const float robot_accel_weights[ROBOT_IMU_COUNT] = {0.10927613f, 0.10927613f, 0.39072388f, 0.39072388f};

static const unicycle_config robot_config = {
    .period_s = 0.005f,
    .wheel_radius_m = 0.053f,
    .wheels = {{
        .counts_per_turn = 20000,
        .no_load_speed_radps = 283.0f,
        .drive = UNICYCLE_DRIVE_BRAKE,
    }, {
        .counts_per_turn = 20000,
        .no_load_speed_radps = 283.0f,
        .drive = UNICYCLE_DRIVE_BRAKE,
    }},
    .imu_count = ROBOT_IMU_COUNT,
    .mounts = {{
        .position_m = {-0.048f, -0.048f, 0.119f},
        .rotation = {
            {1.0f, 0.0f, 0.0f},
            {0.0f, 1.0f, 0.0f},
            {0.0f, 0.0f, 1.0f},
        },
    }, {
        .position_m = {0.048f, 0.048f, 0.119f},
        .rotation = {
            {1.0f, 0.0f, 0.0f},
            {0.0f, 1.0f, 0.0f},
            {0.0f, 0.0f, 1.0f},
        },
    }, {
        .position_m = {0.048f, -0.048f, -0.004f},
        .rotation = {
            {1.0f, 0.0f, 0.0f},
            {0.0f, 1.0f, 0.0f},
            {0.0f, 0.0f, 1.0f},
        },
    }, {
        .position_m = {-0.048f, 0.048f, -0.004f},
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
            .learning_duty_limit = {1.0f, 0.21934547f},
            .safety_angle_rad = 0.35f,
            .out_of_bounds_s = 0.05f,
            .episode_limit_s = 0.0f,
            .log_period_s = 0.05f,
            .max_speed_mps = 0.5f,
        },
        .policy = {.axes = {{
            .gain = {-7.3445067f, -0.8197902f, -0.007994188f},
            .dynamics = {
                {73.0997f, 0.0f, 0.28894997f, -81.772835f},
                {-73.0997f, 0.0f, -11.528932f, 3262.6875f},
            },
            .friction_duty = 0.020000001f,
            .delay_s = 0.001f,
        }, {
            .gain = {-2.499972f, -0.24429834f, -0.0057700896f},
            .dynamics = {
                {166.97658f, 0.0f, 2.483512f, -702.83386f},
                {-319.96182f, 0.0f, -6.075227f, 1719.2891f},
            },
            .friction_duty = 0.020000001f,
            .delay_s = 0.001f,
        }},
        },
    },
};

#endif
