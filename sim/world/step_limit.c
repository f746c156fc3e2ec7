#include "world/step_limit.h"

#define SHORTEST_STEP_US 10.0

/* The longest step, in time constants. Nothing strikes the mast, and the low-pass is implicit. */
#define USUAL_STEP 0.25
#define MAST_STEP 0.5
#define LOW_PASS_STEP 1.0

/* Of the flywheel's radius of gyration. The built-in physics is of first order in this. */
#define LARGEST_IMBALANCE 0.1

typedef struct step_limit {
    double step_us;
    const char *cause;
} step_limit;

static void shorten(step_limit *limit, double share, double time_constant_s, const char *cause) {
    const double step_us = 1e6 * time_constant_s * share;
    if (step_us < limit->step_us) {
        *limit = (step_limit){step_us, cause};
    }
}

/* The mast's inertia with the chassis clamped, over that with the chassis floating. */
static double mast_recoil(const unicycle_robot *robot) {
    const unicycle_robot_wheel *wheel = &robot->wheels[UNICYCLE_REACTION];
    const double lever_m = wheel->above_axle_m - robot->chassis_above_axle_m;
    return 1.0 + wheel->mass_kg * (1.0 / robot->chassis_mass_kg +
                                   lever_m * lever_m / robot->chassis_inertia_kgm2[UNICYCLE_ROLL]);
}

/* A motor works between its wheel and a chassis, or a mast, that may be the lighter of the two. */
static void follow_drive(step_limit *limit, const unicycle_robot *robot, size_t axis) {
    const unicycle_robot_wheel *wheel = &robot->wheels[axis];
    double stator_kgm2 = robot->chassis_inertia_kgm2[axis];
    if (axis == UNICYCLE_REACTION && robot->mast_hz > 0.0) {
        stator_kgm2 = fmin(stator_kgm2, mast_inertia_kgm2(robot) / mast_recoil(robot));
    }
    double driven_kgm2 = fmin(wheel->spin_inertia_kgm2, stator_kgm2);
    if (has_gears(wheel)) {
        driven_kgm2 = wheel->rotor_inertia_kgm2;
        const double reduced_kgm2 =
            1.0 / (1.0 / driven_kgm2 + 1.0 / wheel->spin_inertia_kgm2 + 1.0 / stator_kgm2);
        shorten(limit, USUAL_STEP,
                fmin(sqrt(reduced_kgm2 / gear_stiffness_nm_per_rad(wheel)),
                     reduced_kgm2 / gear_damping_nms(wheel)),
                axis == UNICYCLE_REACTION
                    ? "the reaction wheel's gears are too stiff for the inertia on either side"
                    : "the rolling wheel's gears are too stiff for the inertia on either side");
    }
    shorten(limit, USUAL_STEP, driven_kgm2 * wheel->no_load_speed_radps / wheel->stall_torque_nm,
            axis == UNICYCLE_REACTION
                ? "the reaction wheel's motor is too strong for the inertia that it moves"
                : "the rolling wheel's motor is too strong for the inertia that it moves");
}

static step_limit limit_of(const unicycle_robot *robot, double longest_us) {
    step_limit limit = {longest_us, ""};
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        follow_drive(&limit, robot, axis);
    }
    if (robot->belt_stiffness_nm_per_rad > 0.0) {
        shorten(&limit, USUAL_STEP,
                sqrt(robot->chassis_inertia_kgm2[UNICYCLE_ROLL] / robot->belt_stiffness_nm_per_rad),
                "the belt is too strong for the inertia that it moves");
    }
    if (robot->mast_hz > 0.0) {
        shorten(&limit, MAST_STEP,
                1.0 / (UNICYCLE_RAD_PER_TURN * robot->mast_hz * sqrt(mast_recoil(robot))),
                "the mast is too stiff for so light a chassis");
    }
    for (size_t i = 0; i < robot->imu_count; i++) {
        if (robot->imus[i].low_pass_hz > 0.0) {
            shorten(&limit, LOW_PASS_STEP,
                    1.0 / (UNICYCLE_RAD_PER_TURN * robot->imus[i].low_pass_hz),
                    "an IMU's low-pass is too fast");
        }
    }
    return limit;
}

/* A fault may take a robot a little past the limit that it was admitted under. */
uint64_t unicycle_step_us(const unicycle_robot *robot, uint64_t longest_us) {
    return (uint64_t)fmax(limit_of(robot, (double)longest_us).step_us, 1.0);
}

bool unicycle_mast_holds(const unicycle_robot *robot) {
    const unicycle_robot_wheel *wheel = &robot->wheels[UNICYCLE_REACTION];
    const double radps = UNICYCLE_RAD_PER_TURN * robot->mast_hz;
    const double toppling_nm = wheel->mass_kg * UNICYCLE_MPS2_PER_G * mast_length_m(robot);
    return fabs(wheel->above_axle_m) >= UNICYCLE_SHORTEST_MAST_M &&
           mast_inertia_kgm2(robot) * radps * radps > toppling_nm + wheel->stall_torque_nm;
}

bool unicycle_check_limits(const unicycle_robot *robot, unicycle_error *error) {
    if (robot->mast_hz > 0.0 && !unicycle_mast_holds(robot)) {
        return unicycle_fail(error,
                             "%s: a mast_hz of %g is too soft to be simulated: the flywheel's "
                             "weight and stall torque would bend the mast by over 1 rad",
                             robot->name, robot->mast_hz);
    }
    const unicycle_robot_wheel *flywheel = &robot->wheels[UNICYCLE_REACTION];
    const double most_m = LARGEST_IMBALANCE * sqrt(flywheel->spin_inertia_kgm2 / flywheel->mass_kg);
    if (robot->imbalance_m > most_m) {
        return unicycle_fail(error,
                             "%s: an imbalance_m of over %.3g, a tenth of the flywheel's radius of "
                             "gyration, cannot be simulated",
                             robot->name, most_m);
    }
    const step_limit limit = limit_of(robot, SHORTEST_STEP_US);
    return limit.step_us >= SHORTEST_STEP_US ||
           unicycle_fail(error,
                         "%s: %s: it needs steps of %.2g us, and the simulator's are %g us "
                         "or more",
                         robot->name, limit.cause, limit.step_us, SHORTEST_STEP_US);
}
