/* Kane's equations of the robot on a disc that rolls without slip. The five speeds are the
 * chassis's angular velocity and the two wheels' speeds relative to it. */
#ifndef UNICYCLE_WORLD_ROLLING_H
#define UNICYCLE_WORLD_ROLLING_H

#include "world/physics.h"

#include <math.h>

typedef struct unicycle_attitude {
    double sin_roll, cos_roll, sin_pitch, cos_pitch;
    vec3 up;
} unicycle_attitude;

static inline unicycle_attitude attitude_of(vec3 angle_rad) {
    unicycle_attitude a = {.sin_roll = sin(angle_rad.x),
                           .cos_roll = cos(angle_rad.x),
                           .sin_pitch = sin(angle_rad.y),
                           .cos_pitch = cos(angle_rad.y)};
    a.up = (vec3){-a.sin_pitch, a.sin_roll * a.cos_pitch, a.cos_roll * a.cos_pitch};
    return a;
}

/* The rates of roll, pitch and yaw. Singular at a pitch of 90 degrees. */
static inline vec3 euler_rates(const unicycle_attitude *a, vec3 rate_radps) {
    const double yaw = (rate_radps.y * a->sin_roll + rate_radps.z * a->cos_roll) / a->cos_pitch;
    return (vec3){rate_radps.x + yaw * a->sin_pitch,
                  rate_radps.y * a->cos_roll - rate_radps.z * a->sin_roll, yaw};
}

/* Where the rim meets the floor. */
typedef struct unicycle_contact {
    vec3 to_axle_m;
    vec3 drift_mps2;        /* the axle's specific force while the five speeds stay constant */
    double velocity_mps[2]; /* of the contact point over the floor */
} unicycle_contact;

/* With w the angular velocity, r and s the rolling and reaction wheels' speeds, I the reaction
 * wheel's spin inertia, and the motors and friction left out:
 *
 *     inertia w' + coupling r' + I s' x = torque
 *     coupling . w' + rolling_inertia r' = rolling_torque
 *     I (w'.x + s') = 0
 */
typedef struct unicycle_equations {
    mat3 inertia_kgm2;
    vec3 coupling_kgm2;
    double rolling_inertia_kgm2;
    vec3 torque_nm;
    double rolling_torque_nm;
} unicycle_equations;

/* From the contact to the axle. Here and below, the wheel must not lie flat. */
vec3 unicycle_to_axle_m(const unicycle_plant *plant, vec3 up);

unicycle_contact unicycle_contact_of(const unicycle_plant *plant, const unicycle_body_state *state,
                                     const unicycle_attitude *attitude);

unicycle_equations unicycle_equations_of(const unicycle_plant *plant,
                                         const unicycle_body_state *state, vec3 up,
                                         const unicycle_contact *contact);

/* The belt's restoring torque. It acts on the lean of the wheel's plane. */
vec3 unicycle_belt_torque_nm(const unicycle_plant *plant, vec3 up);

/* Completes a motion whose up vector and five accelerations are set. */
void unicycle_complete_motion(const unicycle_plant *plant, const unicycle_contact *contact,
                              unicycle_body_motion *motion);

#endif
