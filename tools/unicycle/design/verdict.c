#include "design/verdict.h"

#include "design/part_remarks.h"
#include "design/remark.h"
#include "support/array.h"

#include <math.h>
#include <unicycle/fusion.h>

/* Below this a person can hardly stand the robot up straight enough. */
#define COMFORTABLE_LEAN_RAD 0.05

/* A kick needs about this margin, for what the planar model leaves out and for the catch. */
#define COMFORTABLE_REST_RAD 0.1

/* Hardly a real wheel is faster without load: 9,500 rpm, or a rolling wheel's rim at 108 km/h. */
#define PLAUSIBLE_SPEED_RADPS 1000.0
#define PLAUSIBLE_RIM_SPEED_MPS 30.0

static bool judge_placement(const unicycle_robot *robot, design_placement *placement,
                            unicycle_error *error) {
    const size_t count = robot->imu_count;
    float positions_m[3 * UNICYCLE_MAX_IMUS] = {0};
    for (size_t i = 0; i < 3 * count; i++) {
        positions_m[i] = (float)robot->imus[i / 3].position_m[i % 3];
    }
    unicycle_fusion fusion;
    float storage[UNICYCLE_FUSION_FLOATS(UNICYCLE_MAX_IMUS)];
    const unicycle_status status =
        unicycle_fusion_init(&fusion, storage, COUNT_OF(storage), positions_m, count, 0.0f);
    if (status != UNICYCLE_OK) {
        return unicycle_fail(error, "the IMUs cannot be fused: %s",
                             unicycle_status_message(status));
    }
    *placement =
        (design_placement){.count = count, .rank = fusion.rank, .noise_gain = fusion.noise_gain};
    for (size_t i = 0; i < count; i++) {
        placement->weights[i] = fusion.weights[i];
        placement->noise_mps2 =
            hypot(placement->noise_mps2, fusion.weights[i] * robot->imus[i].accel_noise_mps2);
    }
    for (size_t i = 0; i < 3; i++) {
        placement->lever_arm_m = hypot(placement->lever_arm_m, (double)fusion.lever_arm_m[i]);
    }
    return true;
}

static const char *obstacle_text(unicycle_obstacle obstacle) {
    switch (obstacle) {
    case UNICYCLE_OBSTACLE_FRICTION:
        return "friction takes all of the motor's torque. Check friction_nm, stall_torque_nm and "
               "duty_limit.";
    case UNICYCLE_OBSTACLE_GRIP:
        return "the wheel slips before it can catch any lean. It needs more grip on the floor.";
    case UNICYCLE_OBSTACLE_WEAK:
        return "the motor cannot recover from a lean as small as the tilt estimate's error. It "
               "needs more torque or speed, a wheel with more inertia, or a lighter robot.";
    case UNICYCLE_OBSTACLE_SLOW:
        return "the robot falls faster than the loop can answer. It needs faster IMUs, less "
               "latency, a shorter period_s, or a taller body.";
    case UNICYCLE_OBSTACLE_SILENCE:
        return "the IMUs send so seldom that the controller takes them for lost. It needs a higher "
               "rate_hz.";
    case UNICYCLE_OBSTACLE_NO_GAIN:
        return "no stabilising gain was found. The motor has no hold, or almost none, on a motion "
               "that does not die away.";
    case UNICYCLE_OBSTACLE_NONE:
        break;
    }
    return "";
}

static void remark_on_axis(design_verdict *verdict, size_t index) {
    const unicycle_axis_assessment *axis = &verdict->assessment.axes[index];
    if (axis->obstacle != UNICYCLE_OBSTACLE_NONE) {
        design_remark(verdict, index, "%s", obstacle_text(axis->obstacle));
        return;
    }
    if (axis->lean_rad < COMFORTABLE_LEAN_RAD) {
        design_remark(
            verdict, index,
            "the recoverable lean is under 3 degrees, so a light touch will topple the robot.");
    }
    if (verdict->assessment.sample_age_s > axis->delay_margin_s) {
        design_remark(
            verdict, index,
            "samples are older than the delay margin, so balance rests on the controller's "
            "prediction and on an accurate robot file.");
    }
}

static void remark_on_speed(design_verdict *verdict, const unicycle_robot *robot, size_t index) {
    const double speed_radps = robot->wheels[index].no_load_speed_radps;
    if (speed_radps > PLAUSIBLE_SPEED_RADPS ||
        (index == UNICYCLE_ROLLING &&
         speed_radps * robot->wheel_radius_m > PLAUSIBLE_RIM_SPEED_MPS)) {
        design_remark(
            verdict, index,
            "the no-load speed is implausibly high. It is that of the wheel, after the gears; "
            "a figure in rpm belongs in no_load_speed_rpm.");
    }
}

static void remark_on_getting_up(design_verdict *verdict, const unicycle_robot *robot,
                                 size_t index) {
    const unicycle_axis_assessment *axis = &verdict->assessment.axes[index];
    if (robot->stand_up != UNICYCLE_STAND_UP_OFF &&
        axis->largest_rest_rad < axis->rest_rad + COMFORTABLE_REST_RAD) {
        design_remark(
            verdict, index,
            "stand_up is on, but the motor has %s to spare for it. It needs more torque or "
            "speed, less weight, or a stand that keeps the rest angle smaller.",
            axis->largest_rest_rad > axis->rest_rad ? "little" : "nothing");
    }
}

bool design_judge(const unicycle_robot *robot, design_verdict *verdict, unicycle_error *error) {
    if (!unicycle_robot_assess(robot, &verdict->assessment, error) ||
        !judge_placement(robot, &verdict->placement, error)) {
        return false;
    }
    verdict->has_rest_angles = robot->rest_rad[UNICYCLE_ROLL] > 0.0;
    verdict->remark_count = 0;
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        remark_on_speed(verdict, robot, axis);
        remark_on_axis(verdict, axis);
        remark_on_getting_up(verdict, robot, axis);
        design_remark_on_parts(verdict, robot, axis);
    }
    return true;
}
