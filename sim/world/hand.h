/* A hand on the chassis. It dictates the attitude and leaves the wheels to their motors. */
#ifndef UNICYCLE_WORLD_HAND_H
#define UNICYCLE_WORLD_HAND_H

#include "world/physics.h"

typedef struct unicycle_hand {
    unicycle_physics physics;
    vec3 from_rad, from_radps, to_rad; /* Euler angles and their rates */
    double duration_s, elapsed_s;
    bool lifted;
    double rolled_rad; /* by the rolling wheel, against the arm's spring */
} unicycle_hand;

/* Takes the chassis from an evaluated motion to rest at the Euler angles `to_rad`. */
void unicycle_hand_take(unicycle_hand *hand, const unicycle_plant *plant,
                        unicycle_body_motion *motion, vec3 to_rad, bool lifted, double duration_s);

/* Puts a lifted wheel on the ground, where it has to share its spin with the whole robot. */
void unicycle_hand_set_down(unicycle_hand *hand, const unicycle_plant *plant,
                            unicycle_body_state *state);

#endif
