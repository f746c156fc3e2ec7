#include "robot/rising.h"

#include "support/units.h"

#include <math.h>

/* Of the no-load speed: as far as the controller spins a flywheel up, and lets a torque drive go,
 * whose torque it fades out over the last. */
#define FASTEST_SPIN 0.8
#define GOVERNED_SPEED 0.95
#define GOVERNOR_BAND 0.1

#define STEP_S 2e-4
#define LONGEST_KICK_S 2.0
#define RESOLUTION_RAD 1e-3

/* In the body's angle q and the wheel's, p, both against the floor:
 *
 *     body q'' + coupling cos(q) p'' = weight sin(q) - belt q - torque
 *     coupling cos(q) q'' + wheel p'' = coupling sin(q) q'^2 + torque
 */
typedef struct planar_model {
    double body_kgm2, wheel_kgm2, coupling_kgm2;
    double weight_nm, belt_nm_per_rad;
    double grip_nm;          /* the most torque that the wheel can pass on */
    double first_spin_radps; /* of the wheel */
} planar_model;

static planar_model model_of(const unicycle_robot *robot, size_t axis) {
    const unicycle_robot_wheel *flywheel = &robot->wheels[UNICYCLE_REACTION];
    const unicycle_robot_wheel *rolling = &robot->wheels[UNICYCLE_ROLLING];
    const double radius_m = robot->wheel_radius_m;
    const double axle_m = axis == UNICYCLE_ROLL ? radius_m : 0.0; /* above the pivot */
    const double masses_kg[] = {robot->chassis_mass_kg, flywheel->mass_kg, rolling->mass_kg};
    const double heights_m[] = {axle_m + robot->chassis_above_axle_m,
                                axle_m + flywheel->above_axle_m, axle_m};
    double mass_kg = 0.0;
    double moment_kgm = 0.0;
    planar_model model = {.body_kgm2 = robot->chassis_inertia_kgm2[axis],
                          .wheel_kgm2 = robot->wheels[axis].spin_inertia_kgm2};
    for (size_t i = 0; i < 3; i++) {
        mass_kg += masses_kg[i];
        moment_kgm += masses_kg[i] * heights_m[i];
        model.body_kgm2 += masses_kg[i] * heights_m[i] * heights_m[i];
    }
    model.body_kgm2 += robot->wheels[1 - axis].transverse_inertia_kgm2;
    model.weight_nm = moment_kgm * UNICYCLE_MPS2_PER_G;
    if (axis == UNICYCLE_ROLL) {
        model.belt_nm_per_rad = robot->belt_stiffness_nm_per_rad;
        model.grip_nm = INFINITY;
        model.first_spin_radps =
            -FASTEST_SPIN * flywheel->no_load_speed_radps *
            (flywheel->drive == UNICYCLE_DRIVE_BRAKE ? flywheel->duty_limit : 1.0);
    } else {
        model.wheel_kgm2 += mass_kg * radius_m * radius_m;
        model.coupling_kgm2 = moment_kgm * radius_m;
        model.grip_nm = robot->ground_friction * mass_kg * UNICYCLE_MPS2_PER_G * radius_m;
    }
    return model;
}

static double full_torque_nm(const unicycle_robot_wheel *wheel, double speed_radps) {
    const double speed = speed_radps / wheel->no_load_speed_radps;
    double share = wheel->duty_limit - speed;
    if (wheel->drive == UNICYCLE_DRIVE_COAST) {
        share = wheel->duty_limit * (1.0 - speed);
    } else if (wheel->drive == UNICYCLE_DRIVE_TORQUE) {
        share = fmin(wheel->duty_limit, fmax((GOVERNED_SPEED - speed) / GOVERNOR_BAND, 0.0));
    }
    return wheel->stall_torque_nm * share - copysign(wheel->friction_nm, speed_radps);
}

static bool gets_upright(const planar_model *model, const unicycle_robot_wheel *wheel,
                         double angle_rad) {
    double rate_radps = 0.0;
    double spin_radps = model->first_spin_radps;
    for (int step = 0; step < LONGEST_KICK_S / STEP_S && rate_radps <= 0.0; step++) {
        const double torque_nm =
            fmin(full_torque_nm(wheel, spin_radps - rate_radps), model->grip_nm);
        const double coupling = model->coupling_kgm2 * cos(angle_rad);
        const double on_body_nm =
            model->weight_nm * sin(angle_rad) - model->belt_nm_per_rad * angle_rad - torque_nm;
        const double on_wheel_nm =
            model->coupling_kgm2 * sin(angle_rad) * rate_radps * rate_radps + torque_nm;
        const double determinant = model->body_kgm2 * model->wheel_kgm2 - coupling * coupling;
        rate_radps +=
            STEP_S * (model->wheel_kgm2 * on_body_nm - coupling * on_wheel_nm) / determinant;
        spin_radps +=
            STEP_S * (model->body_kgm2 * on_wheel_nm - coupling * on_body_nm) / determinant;
        angle_rad += STEP_S * rate_radps;
        if (angle_rad <= 0.0) {
            return true;
        }
    }
    return false;
}

double unicycle_robot_largest_rest_rad(const unicycle_robot *robot, size_t axis) {
    const planar_model model = model_of(robot, axis);
    double can_rad = 0.0;
    double cannot_rad = M_PI_2;
    while (cannot_rad - can_rad > RESOLUTION_RAD) {
        const double middle_rad = 0.5 * (can_rad + cannot_rad);
        *(gets_upright(&model, &robot->wheels[axis], middle_rad) ? &can_rad : &cannot_rad) =
            middle_rad;
    }
    return can_rad;
}
