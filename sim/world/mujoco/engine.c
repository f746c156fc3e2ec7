/* MuJoCo as the world's physics. Its wheel can slip, sink in and leave the floor. */
#include "world/mujoco/model.h"
#include "world/rolling.h"
#include "world/step_limit.h"

#include <stdlib.h>

#define LONGEST_STEP_US 500

/* Below this slip, Gauss-Seidel finds the forces that Newton's method does, in less time. */
#define GRIPPING_MPS 0.005

typedef struct mujoco_engine {
    unicycle_physics physics;
    mjModel *model;
    mjData *data;
} mujoco_engine;

static vec3 to_floor_frame(const mjData *data, vec3 in_body) {
    double vector[3];
    double turned[3];
    vec3_store(in_body, vector);
    mju_rotVecQuat(turned, vector, &data->qpos[POSE_QUATERNION]);
    return vec3_load(turned);
}

static vec3 to_body_frame(const mjData *data, vec3 in_floor) {
    return (vec3){vec3_dot(to_floor_frame(data, (vec3){1.0, 0.0, 0.0}), in_floor),
                  vec3_dot(to_floor_frame(data, (vec3){0.0, 1.0, 0.0}), in_floor),
                  vec3_dot(to_floor_frame(data, (vec3){0.0, 0.0, 1.0}), in_floor)};
}

/* The axle's velocity if the wheel did not slip. */
static vec3 rolling_velocity_mps(const mujoco_engine *engine, vec3 to_axle_m) {
    const mjData *data = engine->data;
    vec3 wheel_rate = vec3_load(&data->qvel[SPEED_ANGULAR]);
    wheel_rate.y += wheel_part(engine->model, data->qvel)[UNICYCLE_ROLLING];
    return to_floor_frame(data, vec3_cross(wheel_rate, to_axle_m));
}

static void set_attitude(mjData *data, vec3 angle_rad) {
    double angles[3];
    vec3_store(angle_rad, angles);
    double *quaternion = &data->qpos[POSE_QUATERNION];
    mju_unit4(quaternion);
    for (size_t i = 3; i-- > 0;) {
        double axis[3] = {0.0};
        axis[i] = 1.0;
        mju_quatIntegrate(quaternion, axis, angles[i]);
    }
}

static void place(unicycle_physics *self, const unicycle_plant *plant,
                  const unicycle_body_state *state) {
    const mujoco_engine *engine = (const mujoco_engine *)self;
    mjData *data = engine->data;
    mj_resetData(engine->model, data);
    unicycle_mujoco_set_bodies(engine->model, data, plant);
    set_attitude(data, state->angle_rad);
    const vec3 up = attitude_of(state->angle_rad).up;
    const vec3 to_axle = to_floor_frame(data, unicycle_to_axle_m(plant, up));
    data->qpos[0] = state->position_m[0] + to_axle.x;
    data->qpos[1] = state->position_m[1] + to_axle.y;
    data->qpos[2] = unicycle_mujoco_rest_height_m(engine->model, plant, up);
    mju_copy(wheel_angles(engine->model, data), state->wheel_angle_rad, UNICYCLE_AXES);
}

/* The wheel goes on slipping as much as it did. */
static void update(unicycle_physics *self, const unicycle_plant *plant,
                   const unicycle_body_state *state) {
    const mujoco_engine *engine = (const mujoco_engine *)self;
    mjData *data = engine->data;
    unicycle_mujoco_set_bodies(engine->model, data, plant);
    const vec3 to_axle = unicycle_to_axle_m(plant, attitude_of(state->angle_rad).up);
    const vec3 slip =
        vec3_add_scaled(vec3_load(data->qvel), -1.0, rolling_velocity_mps(engine, to_axle));
    vec3_store(state->rate_radps, &data->qvel[SPEED_ANGULAR]);
    mju_copy(wheel_part(engine->model, data->qvel), state->wheel_speed_radps, UNICYCLE_AXES);
    vec3_store(vec3_add(slip, rolling_velocity_mps(engine, to_axle)), data->qvel);
}

static void evaluate(unicycle_physics *self, const unicycle_plant *plant,
                     unicycle_body_motion *motion) {
    const mujoco_engine *engine = (const mujoco_engine *)self;
    mjData *data = engine->data;
    const unicycle_body_state *state = &motion->state;
    const unicycle_attitude attitude = attitude_of(state->angle_rad);
    vec3_store(unicycle_belt_torque_nm(plant, attitude.up), &data->qfrc_applied[SPEED_ANGULAR]);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        wheel_part(engine->model, engine->model->dof_frictionloss)[i] =
            plant->motors[i].friction_nm;
        wheel_part(engine->model, data->qfrc_applied)[i] =
            motor_torque_nm(&plant->motors[i], state->wheel_speed_radps[i]);
    }
    if (plant->robot.mast_hz > 0.0) {
        data->qfrc_applied[SPEED_MAST] = mast_torque_nm(&plant->robot, state);
    }
    unicycle_mujoco_set_floor(engine->model, &plant->robot);
    const vec3 rolling = rolling_velocity_mps(engine, unicycle_to_axle_m(plant, attitude.up));
    motion->slip_mps = hypot(data->qvel[0] - rolling.x, data->qvel[1] - rolling.y);
    const bool grips = motion->slip_mps < GRIPPING_MPS && data->ncon <= 1;
    engine->model->opt.solver = grips ? mjSOL_PGS : mjSOL_NEWTON;
    mj_forwardSkip(engine->model, data, mjSTAGE_NONE, 1);

    unicycle_body_state *change = &motion->change;
    change->angle_rad = euler_rates(&attitude, state->rate_radps);
    change->rate_radps = vec3_load(&data->qacc[SPEED_ANGULAR]);
    mju_copy(change->wheel_angle_rad, state->wheel_speed_radps, UNICYCLE_AXES);
    mju_copy(change->wheel_speed_radps, wheel_part(engine->model, data->qacc), UNICYCLE_AXES);
    mju_copy(change->position_m, data->qvel, 2);
    motion->up = attitude.up;
    motion->specific_force_mps2 = vec3_add_scaled(to_body_frame(data, vec3_load(data->qacc)),
                                                  UNICYCLE_MPS2_PER_G, attitude.up);
}

static void read_state(const mujoco_engine *engine, const unicycle_plant *plant,
                       unicycle_body_state *state) {
    mjData *data = engine->data;
    double rotation[9];
    mju_quat2Mat(rotation, &data->qpos[POSE_QUATERNION]);
    const vec3 up = vec3_load(&rotation[6]);
    const double turned_rad =
        remainder(atan2(rotation[3], rotation[0]) - state->angle_rad.z, UNICYCLE_RAD_PER_TURN);
    state->angle_rad =
        (vec3){atan2(up.y, up.z), -asin(within(up.x, 1.0)), state->angle_rad.z + turned_rad};
    state->rate_radps = vec3_load(&data->qvel[SPEED_ANGULAR]);
    mju_copy(state->wheel_angle_rad, wheel_angles(engine->model, data), UNICYCLE_AXES);
    mju_copy(state->wheel_speed_radps, wheel_part(engine->model, data->qvel), UNICYCLE_AXES);
    const vec3 to_axle = to_floor_frame(data, unicycle_to_axle_m(plant, up));
    state->position_m[0] = data->qpos[0] - to_axle.x;
    state->position_m[1] = data->qpos[1] - to_axle.y;
    if (plant->robot.mast_hz > 0.0) {
        state->mast_rad = data->qpos[POSE_MAST];
        state->mast_radps = data->qvel[SPEED_MAST];
    }
}

static void step(unicycle_physics *self, const unicycle_plant *plant, unicycle_body_motion *motion,
                 double duration_s) {
    const mujoco_engine *engine = (const mujoco_engine *)self;
    const double whole_step_s = engine->model->opt.timestep;
    engine->model->opt.timestep = duration_s;
    mj_Euler(engine->model, engine->data);
    engine->model->opt.timestep = whole_step_s;
    read_state(engine, plant, &motion->state);
}

unicycle_physics *unicycle_mujoco_create(const unicycle_plant *plant, unicycle_error *error) {
    const uint64_t step_us = unicycle_step_us(&plant->robot, LONGEST_STEP_US);
    mjModel *model = unicycle_mujoco_load(plant, 1e-6 * (double)step_us, error);
    if (model == NULL) {
        return NULL;
    }
    mujoco_engine *engine = malloc(sizeof *engine);
    if (engine == NULL) {
        mj_deleteModel(model);
        unicycle_fail(error, "out of memory");
        return NULL;
    }
    *engine = (mujoco_engine){{place, update, evaluate, step, step_us}, model, mj_makeData(model)};
    return &engine->physics;
}

void unicycle_mujoco_destroy(unicycle_physics *physics) {
    mujoco_engine *engine = (mujoco_engine *)physics;
    if (engine != NULL) {
        mj_deleteData(engine->data);
        mj_deleteModel(engine->model);
        free(engine);
    }
}
