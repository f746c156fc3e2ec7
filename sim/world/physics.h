/* What the world asks of whatever moves the robot: the built-in physics, MuJoCo, or a hand.
 * Vectors are in the body frame, and positions in it are from the rolling wheel's axle. */
#ifndef UNICYCLE_WORLD_PHYSICS_H
#define UNICYCLE_WORLD_PHYSICS_H

#include "robot/robot.h"
#include "support/units.h"
#include "support/vector.h"

#define MAST_DAMPING_RATIO 0.03
#define GEAR_DAMPING_RATIO 0.3

/* What acts on a shaft during one step. */
typedef struct unicycle_motor_law {
    double torque_nm;   /* at rest */
    double damping_nms; /* what back-EMF takes off for each rad/s */
    double friction_nm; /* dry */
} unicycle_motor_law;

/* The robot's mechanics as they stand now. */
typedef struct unicycle_plant {
    unicycle_robot robot;
    double chassis_offset_m[2]; /* of its centre of mass, along x and y */
    unicycle_motor_law motors[UNICYCLE_AXES];

    /* The whole robot with its wheels locked. unicycle_plant_update() derives these. */
    double mass_kg;
    vec3 moment_kgm; /* mass times centre of mass */
    mat3 inertia_kgm2;
} unicycle_plant;

typedef struct unicycle_body_state {
    vec3 angle_rad;  /* roll, pitch and yaw */
    vec3 rate_radps; /* angular velocity */
    double wheel_angle_rad[UNICYCLE_AXES];
    double wheel_speed_radps[UNICYCLE_AXES];
    double position_m[2]; /* of the ground contact, on the floor */
    double mast_rad; /* its bend about x. The reaction wheel's motor is on the part that moves */
    double mast_radps;
} unicycle_body_state;

typedef struct unicycle_body_motion {
    unicycle_body_state state;
    unicycle_body_state change; /* the time derivative of each field */
    vec3 up;
    vec3 specific_force_mps2; /* at the axle */
    double load_n;            /* the normal force */
    double slip_mps;
} unicycle_body_motion;

/* An engine embeds this as its first member. */
typedef struct unicycle_physics unicycle_physics;
struct unicycle_physics {
    /* For an engine that keeps a state of its own; otherwise null. The first takes over a pose,
     * the second takes over new speeds and a changed plant. */
    void (*place)(unicycle_physics *self, const unicycle_plant *plant,
                  const unicycle_body_state *state);
    void (*update)(unicycle_physics *self, const unicycle_plant *plant,
                   const unicycle_body_state *state);
    /* Fills in the rest of `motion` from its state. */
    void (*evaluate)(unicycle_physics *self, const unicycle_plant *plant,
                     unicycle_body_motion *motion);
    /* Moves the state of a motion that has just been evaluated, by at most step_us. */
    void (*step)(unicycle_physics *self, const unicycle_plant *plant, unicycle_body_motion *motion,
                 double duration_s);
    uint64_t step_us;
};

/* Null on failure. */
unicycle_physics *unicycle_mujoco_create(const unicycle_plant *plant, unicycle_error *error);
void unicycle_mujoco_destroy(unicycle_physics *physics);

unicycle_physics unicycle_builtin_physics(const unicycle_plant *plant);

void unicycle_plant_update(unicycle_plant *plant);

/* Moves the chassis's centre of mass to the left and forwards, and the balance point by these
 * angles. unicycle_plant_update() comes before and after. */
void unicycle_plant_offset_centre(unicycle_plant *plant, double roll_rad, double pitch_rad);

/* state + duration_s * change */
unicycle_body_state unicycle_state_after(const unicycle_body_state *state,
                                         const unicycle_body_state *change, double duration_s);

static inline vec3 chassis_centre_m(const unicycle_plant *plant) {
    return (vec3){plant->chassis_offset_m[0], plant->chassis_offset_m[1],
                  plant->robot.chassis_above_axle_m};
}

/* A wheel's moments of inertia about the body's axes. */
static inline vec3 wheel_inertia_kgm2(const unicycle_robot *robot, size_t wheel) {
    const double across = robot->wheels[wheel].transverse_inertia_kgm2;
    double inertia[3] = {across, across, across};
    inertia[wheel] = robot->wheels[wheel].spin_inertia_kgm2;
    return vec3_load(inertia);
}

/* The mast is a hinge at half the flywheel's height. */
static inline double mast_length_m(const unicycle_robot *robot) {
    return 0.5 * robot->wheels[UNICYCLE_REACTION].above_axle_m;
}

static inline double mast_inertia_kgm2(const unicycle_robot *robot) {
    return robot->wheels[UNICYCLE_REACTION].mass_kg * mast_length_m(robot) * mast_length_m(robot);
}

static inline double mast_torque_nm(const unicycle_robot *robot, const unicycle_body_state *state) {
    const double radps = UNICYCLE_RAD_PER_TURN * robot->mast_hz;
    return -mast_inertia_kgm2(robot) * radps *
           (radps * state->mast_rad + 2.0 * MAST_DAMPING_RATIO * state->mast_radps);
}

static inline bool has_gears(const unicycle_robot_wheel *wheel) {
    return wheel->rotor_inertia_kgm2 > 0.0;
}

/* Unless the file says otherwise, the stall torque twists the gears by 0.01 rad. */
static inline double gear_stiffness_nm_per_rad(const unicycle_robot_wheel *wheel) {
    return wheel->gear_stiffness_nm_per_rad > 0.0 ? wheel->gear_stiffness_nm_per_rad
                                                  : wheel->stall_torque_nm / 0.01;
}

/* The ratio is that of the rotor swinging against a free wheel. */
static inline double gear_damping_nms(const unicycle_robot_wheel *wheel) {
    const double reduced_kgm2 = wheel->rotor_inertia_kgm2 * wheel->spin_inertia_kgm2 /
                                (wheel->rotor_inertia_kgm2 + wheel->spin_inertia_kgm2);
    return 2.0 * GEAR_DAMPING_RATIO * sqrt(gear_stiffness_nm_per_rad(wheel) * reduced_kgm2);
}

static inline double motor_torque_nm(const unicycle_motor_law *motor, double speed_radps) {
    return motor->torque_nm - motor->damping_nms * speed_radps;
}

/* NaN gives -limit. */
static inline double within(double value, double limit) {
    if (value > limit) {
        return limit;
    }
    return value > -limit ? value : -limit;
}

#endif
