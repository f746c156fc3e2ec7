/* MuJoCo's model of a robot: a free chassis at the axle, two hinged wheels, a mast, and contacts
 * at the tyre and the corners.
 */
#ifndef UNICYCLE_WORLD_MUJOCO_MODEL_H
#define UNICYCLE_WORLD_MUJOCO_MODEL_H

#include "world/physics.h"

#include <mujoco/mujoco.h>

/* Where things are in qpos, and in qvel, qacc and qfrc. A rigid mast has no place. */
enum {
    POSE_QUATERNION = 3,
    POSE_MAST = 7
};
enum {
    SPEED_ANGULAR = 3,
    SPEED_MAST = 6
};

/* The wheels come last, in their usual order. */
static inline double *wheel_angles(const mjModel *model, mjData *data) {
    return data->qpos + model->nq - UNICYCLE_AXES;
}

static inline double *wheel_part(const mjModel *model, double *by_speed) {
    return by_speed + model->nv - UNICYCLE_AXES;
}

/* The shapes only: unicycle_mujoco_set_bodies() completes it. Null on failure. */
mjModel *unicycle_mujoco_load(const unicycle_plant *plant, double step_s, unicycle_error *error);

/* Sets masses and inertias. `data` keeps its positions and speeds. */
void unicycle_mujoco_set_bodies(mjModel *model, mjData *data, const unicycle_plant *plant);

void unicycle_mujoco_set_floor(mjModel *model, const unicycle_robot *robot);

/* The axle's height when the floor carries the robot's weight. */
double unicycle_mujoco_rest_height_m(const mjModel *model, const unicycle_plant *plant, vec3 up);

#endif
