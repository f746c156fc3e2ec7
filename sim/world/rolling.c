#include "world/rolling.h"

static const vec3 axle = {0.0, 1.0, 0.0};

static vec3 forward_of(vec3 up) {
    return vec3_scale(1.0 / sqrt(up.x * up.x + up.z * up.z), vec3_cross(axle, up));
}

vec3 unicycle_to_axle_m(const unicycle_plant *plant, vec3 up) {
    return vec3_scale(plant->robot.wheel_radius_m, vec3_cross(forward_of(up), axle));
}

static void floor_velocity(const unicycle_attitude *a, double yaw_rad, vec3 velocity_mps,
                           double out_mps[2]) {
    const double ahead =
        a->cos_pitch * velocity_mps.x + a->sin_pitch * a->cos_roll * velocity_mps.z;
    const double left = -a->sin_roll * velocity_mps.z;
    const double sin_yaw = sin(yaw_rad);
    const double cos_yaw = cos(yaw_rad);
    out_mps[0] = cos_yaw * ahead - sin_yaw * left;
    out_mps[1] = sin_yaw * ahead + cos_yaw * left;
}

unicycle_contact unicycle_contact_of(const unicycle_plant *plant, const unicycle_body_state *state,
                                     const unicycle_attitude *attitude) {
    const double radius = plant->robot.wheel_radius_m;
    const double speed = state->wheel_speed_radps[UNICYCLE_ROLLING];
    const vec3 up = attitude->up;
    const vec3 rate = state->rate_radps;
    const vec3 forward = forward_of(up);
    unicycle_contact contact;
    contact.to_axle_m = unicycle_to_axle_m(plant, up);

    /* The contact travels round the chassis as the chassis swings about the axle. */
    const vec3 up_change = vec3_cross(up, rate);
    const double swing = (up.x * up_change.z - up.z * up_change.x) / (up.x * up.x + up.z * up.z);
    const vec3 to_axle_change =
        vec3_add_scaled(vec3_cross(rate, contact.to_axle_m), -swing * radius, forward);

    /* The derivative of the axle's velocity, wheel_rate x to_axle. */
    const vec3 wheel_rate = vec3_add_scaled(rate, speed, axle);
    const vec3 precession = vec3_scale(speed, vec3_cross(rate, axle));
    const vec3 acceleration =
        vec3_add(vec3_cross(precession, contact.to_axle_m), vec3_cross(wheel_rate, to_axle_change));
    contact.drift_mps2 = vec3_add_scaled(acceleration, UNICYCLE_MPS2_PER_G, up);

    floor_velocity(attitude, state->angle_rad.z, vec3_scale(radius * (speed + swing), forward),
                   contact.velocity_mps);
    return contact;
}

vec3 unicycle_belt_torque_nm(const unicycle_plant *plant, vec3 up) {
    const double stiffness = plant->robot.belt_stiffness_nm_per_rad;
    if (stiffness == 0.0) {
        return (vec3){0};
    }
    return vec3_scale(-stiffness * asin(up.y), forward_of(up));
}

/* The floor's force on the robot, less the part that is due to angular acceleration. */
static vec3 floor_force_n(const unicycle_plant *plant, vec3 rate, vec3 specific_force) {
    const vec3 centripetal = vec3_cross(rate, vec3_cross(rate, plant->moment_kgm));
    return vec3_add_scaled(centripetal, plant->mass_kg, specific_force);
}

static vec3 angular_momentum(const unicycle_plant *plant, const unicycle_body_state *state) {
    const unicycle_robot_wheel *wheels = plant->robot.wheels;
    const double *speeds = state->wheel_speed_radps;
    const vec3 spin = {wheels[UNICYCLE_REACTION].spin_inertia_kgm2 * speeds[UNICYCLE_REACTION],
                       wheels[UNICYCLE_ROLLING].spin_inertia_kgm2 * speeds[UNICYCLE_ROLLING], 0.0};
    return vec3_add(mat3_apply(&plant->inertia_kgm2, state->rate_radps), spin);
}

unicycle_equations unicycle_equations_of(const unicycle_plant *plant,
                                         const unicycle_body_state *state, vec3 up,
                                         const unicycle_contact *contact) {
    const double spin_inertia = plant->robot.wheels[UNICYCLE_ROLLING].spin_inertia_kgm2;
    const vec3 lever = contact->to_axle_m;
    const vec3 moment_at_floor = vec3_add_scaled(plant->moment_kgm, plant->mass_kg, lever);
    unicycle_equations equations;
    equations.inertia_kgm2 = plant->inertia_kgm2;
    mat3_add_double_cross(&equations.inertia_kgm2, moment_at_floor, lever);
    mat3_add_double_cross(&equations.inertia_kgm2, lever, plant->moment_kgm);
    equations.coupling_kgm2 =
        vec3_add_scaled(vec3_cross(moment_at_floor, vec3_cross(axle, lever)), spin_inertia, axle);
    equations.rolling_inertia_kgm2 = spin_inertia + plant->mass_kg * vec3_dot(lever, lever);

    const vec3 rate = state->rate_radps;
    const vec3 from_floor = vec3_cross(floor_force_n(plant, rate, contact->drift_mps2), lever);
    const vec3 from_weight = vec3_cross(contact->drift_mps2, plant->moment_kgm);
    const vec3 gyroscopic = vec3_cross(angular_momentum(plant, state), rate);
    equations.torque_nm = vec3_add(vec3_add(from_floor, from_weight),
                                   vec3_add(gyroscopic, unicycle_belt_torque_nm(plant, up)));
    equations.rolling_torque_nm = from_floor.y;
    return equations;
}

void unicycle_complete_motion(const unicycle_plant *plant, const unicycle_contact *contact,
                              unicycle_body_motion *motion) {
    unicycle_body_state *change = &motion->change;
    for (size_t i = 0; i < 2; i++) {
        change->wheel_angle_rad[i] = motion->state.wheel_speed_radps[i];
        change->position_m[i] = contact->velocity_mps[i];
    }
    const vec3 wheel_acceleration =
        vec3_add_scaled(change->rate_radps, change->wheel_speed_radps[UNICYCLE_ROLLING], axle);
    motion->specific_force_mps2 =
        vec3_add(contact->drift_mps2, vec3_cross(wheel_acceleration, contact->to_axle_m));
    const vec3 force =
        vec3_add(floor_force_n(plant, motion->state.rate_radps, motion->specific_force_mps2),
                 vec3_cross(change->rate_radps, plant->moment_kgm));
    const double load_n = vec3_dot(force, motion->up);
    motion->load_n = load_n > 0.0 ? load_n : 0.0;
    motion->slip_mps = 0.0;
}
