#include "odometry.h"

#include "../math/phasor.h"
#include "../math/scalar.h"

void unicycle_odometry_start(unicycle_odometry *odometry, unicycle_state *state) {
    *odometry = (unicycle_odometry){
        .count_before = state->estimate.wheel_counts[UNICYCLE_ROLLING],
        .pitch_before_rad = state->estimate.angle_rad[UNICYCLE_PITCH],
        .yaw_before_rad = state->estimate.yaw_rad,
        .heading = {1.0f, 0.0f},
    };
    state->distance_m = 0.0f;
    state->position_m[0] = 0.0f;
    state->position_m[1] = 0.0f;
}

/* Kahan's sum: after a few kilometres a plain one would round each step by a large part of it. */
static void accumulate(float *sum, float *carry, float step) {
    const float owed = step + *carry;
    const float before = *sum;
    *sum = before + owed;
    *carry = owed - (*sum - before);
}

float unicycle_odometry_step(unicycle_odometry *odometry, float wheel_radius_m,
                             uint32_t counts_per_turn, unicycle_state *state) {
    const unicycle_estimate *estimate = &state->estimate;
    const int32_t counts =
        (int32_t)(estimate->wheel_counts[UNICYCLE_ROLLING] - odometry->count_before);
    /* The encoder turns with the chassis, whose pitching therefore adds to what it counts. */
    const float pitched_rad = estimate->angle_rad[UNICYCLE_PITCH] - odometry->pitch_before_rad;
    const float step_m = wheel_radius_m * (pitched_rad + 2.0f * UNICYCLE_PI * (float)counts /
                                                             (float)counts_per_turn);
    unicycle_phasor_turn(odometry->heading, estimate->yaw_rad - odometry->yaw_before_rad);
    odometry->count_before = estimate->wheel_counts[UNICYCLE_ROLLING];
    odometry->pitch_before_rad = estimate->angle_rad[UNICYCLE_PITCH];
    odometry->yaw_before_rad = estimate->yaw_rad;

    accumulate(&state->distance_m, &odometry->distance_carry_m, step_m);
    for (size_t i = 0; i < 2; i++) {
        accumulate(&state->position_m[i], &odometry->position_carry_m[i],
                   step_m * odometry->heading[i]);
    }
    return step_m;
}
