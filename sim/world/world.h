/* A simulated robot with its motors and sensors. Seeded, repeatable, and free of globals. */
#ifndef UNICYCLE_WORLD_WORLD_H
#define UNICYCLE_WORLD_WORLD_H

#include "robot/robot.h"

typedef enum unicycle_physics_kind {
    UNICYCLE_PHYSICS_BUILTIN,
    UNICYCLE_PHYSICS_MUJOCO
} unicycle_physics_kind;

/* What really happens. Never shown to a controller. */
typedef struct unicycle_truth {
    double angle_rad[UNICYCLE_AXES];
    double rate_radps[UNICYCLE_AXES]; /* Euler rates */
    double yaw_rad;                   /* not wrapped */
    double yaw_rate_radps;
    double wheel_speed_radps[UNICYCLE_AXES]; /* relative to the chassis */
    double position_m[2];                    /* of the ground contact */
    double slip_mps;
    bool on_its_side; /* it rests on its corners, or has hit the floor and lies still */
} unicycle_truth;

/* A sample as a module holds it: counts in its own frame, 32768 at the end of its range. */
typedef struct unicycle_raw_sample {
    uint64_t time_us; /* of its arrival; 0 until the first */
    int16_t accel[3];
    int16_t gyro[3];
} unicycle_raw_sample;

/* The current sensors' ADC: 12 bits over 3.3 V, zero current near 2.5 V, 0.185 V an ampere. */
#define UNICYCLE_ADC_ZERO_COUNTS (2.5 / 3.3 * 4095.0)
#define UNICYCLE_ADC_COUNTS_PER_AMPERE (0.185 / 3.3 * 4095.0)

typedef struct unicycle_world unicycle_world;

/* The robot starts at time 0, held upright and still, with its motors off. Null on failure. */
unicycle_world *unicycle_world_create(const unicycle_robot *robot, unicycle_physics_kind physics,
                                      uint64_t seed, unicycle_error *error);
void unicycle_world_destroy(unicycle_world *world);

/* Runs until `time_us`, in steps of any size. */
void unicycle_world_advance(unicycle_world *world, uint64_t time_us);
const unicycle_truth *unicycle_world_truth(const unicycle_world *world);

/* The electrical side. A motor that is not `on` coasts. */
void unicycle_world_drive(unicycle_world *world, size_t wheel, double duty, bool on);
void unicycle_world_set_pwm(unicycle_world *world, double frequency_hz); /* of both motors */
uint16_t unicycle_world_encoder(const unicycle_world *world, size_t wheel);
uint16_t unicycle_world_current_adc(unicycle_world *world, size_t wheel);
double unicycle_world_battery_v(const unicycle_world *world); /* 0 without a `battery_v` */
const unicycle_raw_sample *unicycle_world_imu(const unicycle_world *world, size_t imu);

/* When that IMU's next sample arrives. Each runs on its own, slightly wrong, clock. */
uint64_t unicycle_world_next_sample_us(const unicycle_world *world, size_t imu);

/* What a module's registers set. */
void unicycle_world_configure_imu(unicycle_world *world, size_t imu, double rate_hz,
                                  double accel_range_mps2, double gyro_range_radps);

/* Fills in time, IMUs, encoders, currents and battery in SI units, as a port would. */
void unicycle_world_read(unicycle_world *world, unicycle_inputs *inputs);

/* A hand takes the chassis and turns it smoothly to a pose, any pose, in `duration_s`; the IMUs
 * feel the move. A duration of 0 puts it there at once. With `lifted` the rolling wheel is off the
 * ground and spins freely; without, it rests on the ground. The motors work while it is held. */
void unicycle_world_hold(unicycle_world *world, double roll_rad, double pitch_rad, bool lifted,
                         double duration_s);

/* Puts a robot that is held still back on the place and heading where it started. No sensor feels
 * it. */
void unicycle_world_carry_back(unicycle_world *world);

/* A hand stops both wheels. */
void unicycle_world_stop_wheels(unicycle_world *world);
void unicycle_world_release(unicycle_world *world);

/* A hand moves a wheel on by a small angle, and gives it no speed. */
void unicycle_world_turn_wheel(unicycle_world *world, size_t wheel, double angle_rad);

/* Adds to the body rates; the wheels' own spin is unchanged. */
void unicycle_world_push(unicycle_world *world, double roll_rate_radps, double pitch_rate_radps);

/* Starts a fault of the robot, its sensors or its wiring: "NAME" or "NAME=VALUE". */
bool unicycle_world_fault(unicycle_world *world, const char *fault, unicycle_error *error);

/* Whether unicycle_world_fault() would take it. The error lists the known names. */
bool unicycle_world_check_fault(const unicycle_robot *robot, const char *fault,
                                unicycle_error *error);

/* Whether that physics can show the fault: the built-in wheel cannot slip. */
bool unicycle_world_check_physics(unicycle_physics_kind physics, const char *fault,
                                  unicycle_error *error);

/* The robot as its faults have left it: with the added mass or the sagged supply. */
const unicycle_robot *unicycle_world_robot(const unicycle_world *world);

#endif
