#include "robot/assess.h"

#include "robot/delay_margin.h"
#include "robot/rising.h"
#include "support/units.h"

#include <math.h>
#include <string.h>

/* About the error of the tilt estimate. A robot must be able to recover from that. */
#define LEAST_LEAN_RAD 0.01

/* The unstable pole times the loop's delay. Near this, simulated robots start to fall even though
 * the controller predicts over the delay. */
#define MOST_GROWTH 0.8

/* The controller notices a lost IMU within this time, a tick included. */
#define LONGEST_SILENCE_S 0.043

enum {
    ANGLE,
    RATE,
    SPEED,
    STATES,
    WORK_FLOATS = UNICYCLE_LINEAR_FLOATS(STATES, 1)
};

static void assess_gain(const unicycle_model *model, float period_s,
                        unicycle_axis_assessment *result) {
    unicycle_axis_policy policy;
    result->has_gain = unicycle_model_policy(model, period_s, &policy) == UNICYCLE_OK &&
                       unicycle_delay_margin(model, policy.gain, period_s, &result->delay_margin_s);
    if (result->has_gain) {
        memcpy(result->gain, policy.gain, sizeof result->gain);
    }
}

static unicycle_status assess_modes(const unicycle_model *model, unicycle_axis_assessment *result) {
    const unicycle_linear system = unicycle_model_system(model);
    float work[WORK_FLOATS];
    size_t rank = 0;
    const unicycle_status status =
        unicycle_linear_controllability_rank(&system, &rank, work, WORK_FLOATS);
    result->controllable = rank == STATES;
    return status == UNICYCLE_OK ? unicycle_linear_poles(&system, result->poles, work, WORK_FLOATS)
                                 : status;
}

/* The model lets a torque drive push for ever, but it ends at its top speed. Returns the share of
 * the recoverable lean that is left. */
static double share_within_top_speed(const unicycle_model *model, const unicycle_robot_wheel *wheel,
                                     double duty) {
    const double toppling_per_s2 = model->a[RATE * STATES + ANGLE];
    if (wheel->drive != UNICYCLE_DRIVE_TORQUE || toppling_per_s2 <= 0.0 || duty <= 0.0) {
        return 1.0;
    }
    /* The wheel's speed once the body is at rest again, for which the momentum is what counts. */
    const double wheel_radps2 =
        duty *
        (model->b[SPEED] - model->b[RATE] * model->a[SPEED * STATES + ANGLE] / toppling_per_s2);
    return -expm1(-sqrt(toppling_per_s2) * wheel->no_load_speed_radps / wheel_radps2);
}

static unicycle_status assess_lean(unicycle_model model, const unicycle_robot_wheel *wheel,
                                   unicycle_axis_assessment *result) {
    const float limit = (float)wheel->duty_limit;
    if (wheel->drive == UNICYCLE_DRIVE_COAST) { /* back-EMF acts only in the on time */
        model.a[RATE * STATES + SPEED] *= limit;
        model.a[SPEED * STATES + SPEED] *= limit;
    }
    float with_friction = 0.0f;
    float without = 0.0f;
    const unicycle_status status = unicycle_model_recoverable_lean(&model, limit, &with_friction);
    const double share = share_within_top_speed(&model, wheel, limit - model.friction_duty);
    model.friction_duty = 0.0f;
    if (status != UNICYCLE_OK) {
        return status;
    }
    unicycle_model_recoverable_lean(&model, limit, &without);
    result->lean_rad = fmin(share * with_friction, M_PI_2);
    result->frictionless_lean_rad =
        fmin(share_within_top_speed(&model, wheel, limit) * without, M_PI_2);
    return UNICYCLE_OK;
}

/* Holding a steady pitch takes a steady acceleration, and the floor gives only so much. */
static double grip_lean_rad(const unicycle_robot *robot, const unicycle_model *model) {
    if (model->a[RATE * STATES + ANGLE] <= 0.0f) {
        return INFINITY;
    }
    const double duty_per_rad = -model->a[RATE * STATES + ANGLE] / model->b[RATE];
    const double mps2_per_rad =
        robot->wheel_radius_m * (model->a[SPEED * STATES + ANGLE] + model->b[SPEED] * duty_per_rad);
    return robot->ground_friction * UNICYCLE_MPS2_PER_G / mps2_per_rad;
}

static bool has_timely_imu(const unicycle_robot *robot) {
    for (size_t i = 0; i < robot->imu_count; i++) {
        if (1.0 / robot->imus[i].rate_hz + robot->period_s <= LONGEST_SILENCE_S) {
            return true;
        }
    }
    return false;
}

static unicycle_obstacle obstacle_of(const unicycle_axis_assessment *axis,
                                     const unicycle_robot_wheel *wheel, double grip_rad,
                                     double delay_s) {
    if (wheel->friction_nm >= wheel->duty_limit * wheel->stall_torque_nm) {
        return UNICYCLE_OBSTACLE_FRICTION;
    }
    if (grip_rad < LEAST_LEAN_RAD) {
        return UNICYCLE_OBSTACLE_GRIP;
    }
    if (axis->lean_rad < LEAST_LEAN_RAD) {
        return UNICYCLE_OBSTACLE_WEAK;
    }
    if (axis->poles[0].real * delay_s > MOST_GROWTH) {
        return UNICYCLE_OBSTACLE_SLOW;
    }
    return axis->has_gain ? UNICYCLE_OBSTACLE_NONE : UNICYCLE_OBSTACLE_NO_GAIN;
}

static double sample_age_s(const unicycle_robot *robot) {
    double periods_s = 0.0;
    for (size_t i = 0; i < robot->imu_count; i++) {
        periods_s += 1.0 / robot->imus[i].rate_hz;
    }
    return unicycle_robot_latency_s(robot) + 0.5 * periods_s / (double)robot->imu_count;
}

static bool assess_axis(const unicycle_robot *robot, size_t axis, unicycle_axis_assessment *result,
                        unicycle_error *error) {
    unicycle_model model;
    if (!unicycle_robot_model(robot, axis, &model, error)) {
        return false;
    }
    if (assess_modes(&model, result) != UNICYCLE_OK ||
        assess_lean(model, &robot->wheels[axis], result) != UNICYCLE_OK) {
        return unicycle_fail(error, "the poles of the %s axis cannot be found",
                             unicycle_robot_axis_name(axis));
    }
    result->rest_rad =
        robot->rest_rad[axis] > 0.0 ? robot->rest_rad[axis] : UNICYCLE_USUAL_REST_RAD;
    result->largest_rest_rad = unicycle_robot_largest_rest_rad(robot, axis);
    assess_gain(&model, (float)robot->period_s, result);
    const double grip_rad = axis == UNICYCLE_PITCH ? grip_lean_rad(robot, &model) : INFINITY;
    result->lean_rad = fmin(result->lean_rad, grip_rad);
    result->obstacle = obstacle_of(result, &robot->wheels[axis], grip_rad,
                                   sample_age_s(robot) + 0.5 * robot->period_s);
    if (result->obstacle == UNICYCLE_OBSTACLE_NONE && !has_timely_imu(robot)) {
        result->obstacle = UNICYCLE_OBSTACLE_SILENCE;
    }
    return true;
}

bool unicycle_robot_assess(const unicycle_robot *robot, unicycle_assessment *assessment,
                           unicycle_error *error) {
    unicycle_assessment result = {.sample_age_s = sample_age_s(robot), .can_work = true};
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        if (!assess_axis(robot, axis, &result.axes[axis], error)) {
            return false;
        }
        result.can_work = result.can_work && result.axes[axis].obstacle == UNICYCLE_OBSTACLE_NONE;
    }
    result.can_stand_up = result.can_work;
    for (const unicycle_axis_assessment *axis = result.axes; axis < result.axes + UNICYCLE_AXES;
         axis++) {
        result.can_stand_up = result.can_stand_up && axis->largest_rest_rad > axis->rest_rad;
    }
    *assessment = result;
    return true;
}
