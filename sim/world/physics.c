#include "world/physics.h"

#include <math.h>

static void add_part(unicycle_plant *plant, double mass_kg, vec3 centre_m, vec3 inertia_kgm2) {
    const vec3 moment = vec3_scale(mass_kg, centre_m);
    plant->mass_kg += mass_kg;
    plant->moment_kgm = vec3_add(plant->moment_kgm, moment);
    mat3_add_double_cross(&plant->inertia_kgm2, moment, centre_m);
    plant->inertia_kgm2.row[0].x += inertia_kgm2.x;
    plant->inertia_kgm2.row[1].y += inertia_kgm2.y;
    plant->inertia_kgm2.row[2].z += inertia_kgm2.z;
}

void unicycle_plant_update(unicycle_plant *plant) {
    const unicycle_robot *robot = &plant->robot;
    plant->mass_kg = 0.0;
    plant->moment_kgm = (vec3){0};
    plant->inertia_kgm2 = (mat3){0};
    add_part(plant, robot->chassis_mass_kg, chassis_centre_m(plant),
             vec3_load(robot->chassis_inertia_kgm2));
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        const unicycle_robot_wheel *wheel = &robot->wheels[axis];
        add_part(plant, wheel->mass_kg, (vec3){0.0, 0.0, wheel->above_axle_m},
                 wheel_inertia_kgm2(robot, axis));
    }
}

/* The robot pivots on the axle in pitch, and on the floor in roll. */
void unicycle_plant_offset_centre(unicycle_plant *plant, double roll_rad, double pitch_rad) {
    const double mass_kg = plant->robot.chassis_mass_kg;
    plant->chassis_offset_m[0] = tan(pitch_rad) / mass_kg * plant->moment_kgm.z;
    plant->chassis_offset_m[1] =
        tan(roll_rad) / mass_kg *
        (plant->moment_kgm.z + plant->mass_kg * plant->robot.wheel_radius_m);
}

unicycle_body_state unicycle_state_after(const unicycle_body_state *state,
                                         const unicycle_body_state *change, double duration_s) {
    unicycle_body_state after;
    after.angle_rad = vec3_add_scaled(state->angle_rad, duration_s, change->angle_rad);
    after.rate_radps = vec3_add_scaled(state->rate_radps, duration_s, change->rate_radps);
    for (size_t i = 0; i < 2; i++) {
        after.wheel_angle_rad[i] =
            state->wheel_angle_rad[i] + duration_s * change->wheel_angle_rad[i];
        after.wheel_speed_radps[i] =
            state->wheel_speed_radps[i] + duration_s * change->wheel_speed_radps[i];
        after.position_m[i] = state->position_m[i] + duration_s * change->position_m[i];
    }
    after.mast_rad = state->mast_rad + duration_s * change->mast_rad;
    after.mast_radps = state->mast_radps + duration_s * change->mast_radps;
    return after;
}
