/* Everything between a duty and a wheel: driver, winding, rotor, gears and their friction.
 *
 * It is stepped beside whichever physics moves the robot, and hands that a torque and a friction
 * for the wheel's joint. A geared rotor's inertia acts on its speed relative to the chassis, since
 * behind a high ratio its own angular momentum is negligible. */
#ifndef UNICYCLE_WORLD_DRIVETRAIN_H
#define UNICYCLE_WORLD_DRIVETRAIN_H

#include "world/physics.h"

typedef struct unicycle_drivetrain {
    /* What the driver is told. */
    double duty;
    bool powered;

    unicycle_motor_law motor; /* the winding's torque, by the speed of the motor's shaft */
    double current;           /* as a share of the stall current, at the start of the step */
    double current_per_s;     /* its change, where a winding slows it */
    double twist_rad;         /* of the rotor ahead of the wheel */
    double shaft_speed_radps; /* the motor's, at the output and relative to the chassis */
} unicycle_drivetrain;

static inline double shaft_speed_radps(const unicycle_drivetrain *drivetrain,
                                       const unicycle_robot_wheel *wheel,
                                       double wheel_speed_radps) {
    return has_gears(wheel) ? drivetrain->shaft_speed_radps : wheel_speed_radps;
}

/* The share of the supply that their currents leave. */
double unicycle_drivetrains_supply(const unicycle_drivetrain drivetrains[UNICYCLE_AXES],
                                   const unicycle_robot *robot);

/* Sets the plant's law for each wheel's joint, for a step of up to `step_s` from `state`. */
void unicycle_drivetrains_couple(unicycle_drivetrain drivetrains[UNICYCLE_AXES],
                                 unicycle_plant *plant, const unicycle_body_state *state,
                                 double step_s);

/* Moves them through that step, which has taken the robot to `state`. */
void unicycle_drivetrains_step(unicycle_drivetrain drivetrains[UNICYCLE_AXES],
                               const unicycle_plant *plant, const unicycle_body_state *state,
                               double duration_s);

#endif
