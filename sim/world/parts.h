/* The inside of a world, shared by the files that implement world.h. */
#ifndef UNICYCLE_WORLD_PARTS_H
#define UNICYCLE_WORLD_PARTS_H

#include "world/hand.h"
#include "world/harness.h"
#include "world/imu.h"

/* The first IMU's noise stream; the current sensors have those before it. */
#define FIRST_IMU_STREAM UNICYCLE_AXES
#define BALANCE_STREAM (FIRST_IMU_STREAM + UNICYCLE_MAX_IMUS)
#define BATTERY_STREAM (BALANCE_STREAM + 1)

/* The physics takes whole steps, and a short one only when something acts on the robot. Whatever
 * is read in between is extrapolated, so that reading never changes the run. */
struct unicycle_world {
    uint64_t seed;
    unicycle_plant plant;
    double balance_error_rad[UNICYCLE_AXES]; /* as this run drew it */
    unicycle_harness harness;
    unicycle_drivetrain drivetrains[UNICYCLE_AXES];
    unicycle_sim_imu imus[UNICYCLE_MAX_IMUS];

    unicycle_physics builtin;
    unicycle_physics *mujoco; /* null unless it was asked for */
    unicycle_hand hand;
    unicycle_physics *mover; /* one of those three */
    bool fallen;             /* the floor does the hand's work */

    double dry_friction; /* of the floor round a slippery patch */
    uint64_t slippery_until_us;

    unicycle_body_motion motion; /* at the start of the step under way */
    bool evaluated;
    uint64_t motion_us;

    uint64_t now_us;
    double shaft_angle_rad[UNICYCLE_AXES]; /* where the encoders are */
    unicycle_truth truth;
};

/* A change to the state or the plant goes between these two. */
void unicycle_world_begin_change(unicycle_world *world);
void unicycle_world_end_change(unicycle_world *world);

/* Ends the step under way, so that other motor torques can hold from now on. */
void unicycle_world_split_step(unicycle_world *world);

/* Puts the duties in force, from the start of a step. */
void unicycle_world_power_motors(unicycle_world *world);

#endif
