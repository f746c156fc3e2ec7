#include "robot/design.h"

#include <unicycle/controller.h>
#include <unicycle/inertia.h>

/* The chassis and the reaction wheel, from the axle. The wheel's spin is free, so it is left out.
 */
static unicycle_status body_of(const unicycle_robot *robot, unicycle_part *body) {
    const unicycle_robot_wheel *wheel = &robot->wheels[UNICYCLE_REACTION];
    const double *inertia = robot->chassis_inertia_kgm2;
    const float transverse = (float)wheel->transverse_inertia_kgm2;
    const unicycle_part parts[] = {
        {.mass_kg = (float)robot->chassis_mass_kg,
         .centre_m = {0, 0, (float)robot->chassis_above_axle_m},
         .inertia_kgm2 = {(float)inertia[0], (float)inertia[1], (float)inertia[2]}},
        {.mass_kg = (float)wheel->mass_kg,
         .centre_m = {0, 0, (float)wheel->above_axle_m},
         .inertia_kgm2 = {0, transverse, transverse}},
    };
    return unicycle_part_combine(parts, 2, body);
}

static unicycle_motor motor_of(const unicycle_robot_wheel *wheel) {
    unicycle_motor motor =
        unicycle_motor_from_ratings((float)wheel->stall_torque_nm,
                                    (float)wheel->no_load_speed_radps, (float)wheel->friction_nm);
    motor.torque_drive = wheel->drive == UNICYCLE_DRIVE_TORQUE;
    return motor;
}

static unicycle_status model_roll(const unicycle_robot *robot, const unicycle_part *body,
                                  unicycle_model *model) {
    const unicycle_robot_wheel *rolling = &robot->wheels[UNICYCLE_ROLLING];
    const unicycle_part parts[] = {
        *body,
        {.mass_kg = (float)rolling->mass_kg,
         .inertia_kgm2 = {(float)rolling->transverse_inertia_kgm2}},
    };
    unicycle_part whole;
    const unicycle_status status = unicycle_part_combine(parts, 2, &whole);
    if (status != UNICYCLE_OK) {
        return status;
    }
    whole = unicycle_part_moved(whole, 0, 0, (float)robot->wheel_radius_m);
    const unicycle_reaction_plant plant = {
        .mass_kg = whole.mass_kg,
        .height_m = whole.centre_m[UNICYCLE_ALONG_Z],
        .inertia_kgm2 = unicycle_part_inertia_about_origin(&whole, UNICYCLE_ALONG_X),
        .wheel_inertia_kgm2 = (float)robot->wheels[UNICYCLE_REACTION].spin_inertia_kgm2,
        .belt_stiffness_nm_per_rad = (float)robot->belt_stiffness_nm_per_rad,
        .motor = motor_of(&robot->wheels[UNICYCLE_REACTION]),
    };
    return unicycle_model_reaction(&plant, model);
}

static unicycle_status model_pitch(const unicycle_robot *robot, const unicycle_part *body,
                                   unicycle_model *model) {
    const unicycle_robot_wheel *wheel = &robot->wheels[UNICYCLE_ROLLING];
    const unicycle_rolling_plant plant = {
        .body_mass_kg = body->mass_kg,
        .body_height_m = body->centre_m[UNICYCLE_ALONG_Z],
        .body_inertia_kgm2 = body->inertia_kgm2[UNICYCLE_ALONG_Y],
        .wheel_mass_kg = (float)wheel->mass_kg,
        .wheel_radius_m = (float)robot->wheel_radius_m,
        .wheel_inertia_kgm2 = (float)wheel->spin_inertia_kgm2,
        .motor = motor_of(wheel),
    };
    return unicycle_model_rolling(&plant, model);
}

const char *unicycle_robot_axis_name(size_t axis) {
    return axis == UNICYCLE_ROLL ? "roll" : "pitch";
}

bool unicycle_robot_model(const unicycle_robot *robot, size_t axis, unicycle_model *model,
                          unicycle_error *error) {
    unicycle_part body;
    unicycle_status status = body_of(robot, &body);
    if (status == UNICYCLE_OK) {
        status = axis == UNICYCLE_ROLL ? model_roll(robot, &body, model)
                                       : model_pitch(robot, &body, model);
    }
    return status == UNICYCLE_OK || unicycle_fail(error, "the %s axis of %s cannot be modelled: %s",
                                                  unicycle_robot_axis_name(axis), robot->name,
                                                  unicycle_status_message(status));
}

double unicycle_robot_latency_s(const unicycle_robot *robot) {
    double sum = 0.0;
    for (size_t i = 0; i < robot->imu_count; i++) {
        sum += robot->imus[i].latency_s;
    }
    return sum / (double)robot->imu_count;
}

/* A controller judges its config before it asks for memory. */
static bool is_accepted(const unicycle_config *config) {
    unicycle_controller *controller = NULL;
    return unicycle_controller_init(&controller, NULL, 0, config) != UNICYCLE_ERROR_ARGUMENT;
}

bool unicycle_robot_designed_config(const unicycle_robot *robot, unicycle_config *config,
                                    unicycle_error *error) {
    unicycle_config designed = unicycle_robot_config(robot);
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        unicycle_model model;
        if (!unicycle_robot_model(robot, axis, &model, error)) {
            return false;
        }
        unicycle_axis_policy *policy = &designed.settings.policy.axes[axis];
        const unicycle_status status = unicycle_model_policy(&model, designed.period_s, policy);
        if (status != UNICYCLE_OK) {
            return unicycle_fail(error, "no gain balances the %s axis of %s: %s",
                                 unicycle_robot_axis_name(axis), robot->name,
                                 unicycle_status_message(status));
        }
        policy->delay_s = (float)unicycle_robot_latency_s(robot);
        designed.settings.wiring.motor_reversed[axis] = robot->wheels[axis].motor_reversed;
    }
    if (!is_accepted(&designed)) {
        return unicycle_fail(
            error,
            "the policy for %s has numbers too large for the controller: a motor or "
            "the belt is far too strong for the inertia that it moves",
            robot->name);
    }
    *config = designed;
    return true;
}
