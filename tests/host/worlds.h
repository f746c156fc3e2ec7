/* What the tests of the simulated world share. */
#ifndef TESTS_HOST_WORLDS_H
#define TESTS_HOST_WORLDS_H

#include "check.h"
#include "robots.h"
#include "world/world.h"

/* An example robot with IMUs that have no noise, bias or latency, and sample at 10 kHz. */
unicycle_robot robot_with_ideal_imus(size_t index);

void remove_friction(unicycle_robot *robot);

/* Ideal parts without friction, on a chassis so heavy that it might be clamped. One ideal IMU. */
unicycle_robot clamped_robot(void);

bool mujoco_is_missing(void);

/* What moves the robot. The first mover_count() are in this build. */
typedef enum mover {
    HAND,
    BUILTIN,
    MUJOCO
} mover;
mover mover_count(void);

/* A world, and the time that it has reached. */
typedef struct trial {
    unicycle_world *world;
    const unicycle_truth *truth;
    uint64_t time_us;
} trial;

trial trial_start(const unicycle_robot *robot, unicycle_physics_kind physics, uint64_t seed);
trial trial_on(const unicycle_robot *robot,
               mover moved_by); /* upright, and free unless in a hand */
void trial_end(trial *t);

/* Lets time pass, then reads the sensors. */
unicycle_inputs trial_run(trial *t, double seconds);

void trial_let_go_at(trial *t, double roll_rad, double pitch_rad);
void trial_drive(trial *t, double reaction_duty, double rolling_duty);
void trial_fault(trial *t, const char *fault);

#endif
