/* A robot as its file describes it: the simulator's truth, and the source of a controller config.
 */
#ifndef UNICYCLE_ROBOT_ROBOT_H
#define UNICYCLE_ROBOT_ROBOT_H

#include "support/error.h"

#include <stdio.h>
#include <unicycle/config.h>

/* What the STM32 port uses unless the robot file says otherwise. */
#define UNICYCLE_USUAL_PWM_HZ 2000.0

/* A flywheel that is nearer the axle has no mast to bend. */
#define UNICYCLE_SHORTEST_MAST_M 0.001

typedef struct unicycle_robot_wheel {
    double mass_kg;
    double above_axle_m; /* 0 for the rolling wheel */
    double spin_inertia_kgm2;
    double transverse_inertia_kgm2;
    double stall_torque_nm;
    double stall_current_a;
    double no_load_speed_radps;
    double friction_nm; /* Coulomb */
    unicycle_drive drive;
    unsigned counts_per_turn;
    bool motor_reversed;
    bool encoder_reversed;
    double duty_limit;
    double learning_duty_limit; /* 0 leaves it to unicycle_robot_config() */

    /* Real parts, of which no controller is told. Zero is ideal. */
    double winding_time_s; /* L / R */
    double dead_band_duty; /* the driver gives nothing below it */
    double
        rotor_inertia_kgm2; /* at the output; with it there are gears, and the encoder is on it */
    double backlash_rad;    /* the whole play */
    double gear_stiffness_nm_per_rad; /* 0 leaves it to the simulator */
    double stiction;                  /* what breaking away takes beyond friction_nm, as a share */
    double load_friction;             /* the share of the torque passed on that friction adds */
} unicycle_robot_wheel;

typedef struct unicycle_robot_imu {
    unicycle_imu_model model;
    double position_m[3];
    double rotation[3][3]; /* sensor frame to body frame */
    double axes[3][3];     /* the part of it that the file's `axes` gives */
    double rate_hz;
    double latency_s;        /* from the motion to the sample's arrival */
    double accel_noise_mps2; /* standard deviation of a sample */
    double gyro_noise_radps;
    double gyro_bias_radps; /* standard deviation of a bias that each run draws */
    double accel_range_mps2;
    double gyro_range_radps;
    double accel_offset_mps2[3]; /* true = (reading - offset) * scale */
    double accel_scale[3];
    double gyro_offset_radps[3];

    /* Real parts. Each run draws the errors, with these standard deviations. */
    double low_pass_hz; /* of two poles; 0 for none */
    double mounting_error_rad;
    double scale_error;
    double accel_bias_mps2;
} unicycle_robot_imu;

typedef struct unicycle_robot {
    char name[64];
    double period_s;
    double safety_angle_rad;
    double episode_limit_s;
    double log_period_s;
    double probe_duty;
    double max_speed_mps;
    double fence_m; /* 0 for none */
    bool limits_are_ceilings;
    double pwm_hz;    /* 0 for UNICYCLE_USUAL_PWM_HZ */
    double battery_v; /* at which the motors' figures hold; 0 if the robot does not measure it */
    double battery_low_v, battery_warning_v; /* 0 leaves them to the controller */
    unicycle_stand_up stand_up;
    unsigned stand_up_tries; /* 0 leaves it to the library */
    unicycle_layout layout;
    unicycle_critic critic;

    double chassis_mass_kg;
    double chassis_above_axle_m;
    double chassis_inertia_kgm2[3]; /* about its own centre of mass */
    double rest_rad[UNICYCLE_AXES]; /* the roll and pitch at which it lies; 0 if not given */
    unicycle_robot_wheel wheels[UNICYCLE_AXES];
    double wheel_radius_m;

    double ground_friction;
    double spin_friction_m;
    double belt_stiffness_nm_per_rad;

    /* Real parts. Zero is ideal. */
    double supply_sag;  /* the share of the supply that one stall current takes off */
    double mast_hz;     /* of the flywheel's mast, with the chassis clamped; 0 for a rigid one */
    double imbalance_m; /* of the flywheel's centre of mass from its axle */
    double balance_error_rad; /* the most by which each run draws a balance point off upright */
    double release_error_rad; /* standard deviations of the lean and the rate at each release */
    double release_error_radps;

    size_t imu_count;
    unicycle_robot_imu imus[UNICYCLE_MAX_IMUS];
} unicycle_robot;

static inline double unicycle_robot_pwm_hz(const unicycle_robot *robot) {
    return robot->pwm_hz > 0.0 ? robot->pwm_hz : UNICYCLE_USUAL_PWM_HZ;
}

/* Reads and checks a robot file. */
bool unicycle_robot_read(const char *path, unicycle_robot *robot, unicycle_error *error);

/* The same from an open stream. `name` starts each message. */
bool unicycle_robot_read_stream(FILE *stream, const char *name, unicycle_robot *robot,
                                unicycle_error *error);

/* Writes a file that reads back as the same robot. The caller checks the stream for errors. */
void unicycle_robot_write(FILE *stream, const unicycle_robot *robot);

/* What a controller that starts from nothing is told: the sensors, the wheel radius, the no-load
 * speeds, the drives and the duty caps. No mass, inertia, torque, motor sign or latency. */
unicycle_config unicycle_robot_config(const unicycle_robot *robot);

/* The same with the motor signs and the policy designed from the file. See robot/design.c. */
bool unicycle_robot_designed_config(const unicycle_robot *robot, unicycle_config *config,
                                    unicycle_error *error);

#endif
