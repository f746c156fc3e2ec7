#include "scenario/score.h"

#include "support/units.h"

#include <math.h>

#define ANGLE_SCALE_RAD 0.1
#define DUTY_WEIGHT 4.0

static double square(double value) {
    return value * value;
}

static void add_tilt(unicycle_tilt_sum *sum, const unicycle_truth *truth) {
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        sum->angles_rad[axis] += truth->angle_rad[axis];
    }
    sum->squares_rad2 += square(unicycle_tilt_rad(truth));
    sum->ticks++;
}

void unicycle_score_tick(unicycle_score *score, const unicycle_world *world,
                         const float duty[UNICYCLE_AXES], bool late) {
    const unicycle_truth *truth = unicycle_world_truth(world);
    const unicycle_robot *robot = unicycle_world_robot(world);
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        const double speed_radps = fabs(truth->wheel_speed_radps[axis]);
        const double speed_scale_radps = 0.5 * robot->wheels[axis].no_load_speed_radps;
        score->cost += square(truth->angle_rad[axis] / ANGLE_SCALE_RAD) +
                       square(truth->rate_radps[axis]) + square(speed_radps / speed_scale_radps) +
                       DUTY_WEIGHT * square(duty[axis]);
        score->top_wheel_speed_radps[axis] = fmax(score->top_wheel_speed_radps[axis], speed_radps);
    }
    add_tilt(&score->tilt, truth);
    if (late) {
        add_tilt(&score->late_tilt, truth);
    }
    score->last = *truth;
}

double unicycle_tilt_rad(const unicycle_truth *truth) {
    return sqrt(square(truth->angle_rad[UNICYCLE_ROLL]) + square(truth->angle_rad[UNICYCLE_PITCH]));
}

double unicycle_tilt_rms_deg(const unicycle_tilt_sum *sum) {
    return sum->ticks ? sqrt(sum->squares_rad2 / (double)sum->ticks) / UNICYCLE_RAD_PER_DEG : 0.0;
}

double unicycle_sway_deg(const unicycle_tilt_sum *sum) {
    unicycle_tilt_sum centred = *sum;
    for (size_t axis = 0; sum->ticks > 0 && axis < UNICYCLE_AXES; axis++) {
        centred.squares_rad2 -= square(sum->angles_rad[axis]) / (double)sum->ticks;
    }
    centred.squares_rad2 = fmax(centred.squares_rad2, 0.0);
    return unicycle_tilt_rms_deg(&centred);
}
