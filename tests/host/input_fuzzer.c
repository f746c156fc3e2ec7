#include "input_fuzzer.h"

#include "check.h"
#include "config/validate.h"

#include <float.h>
#include <math.h>

size_t input_fuzzer_pick(uint64_t *seed, size_t count) {
    return (size_t)random_between(seed, 0.0f, (float)count) % count;
}

static float any_float(uint64_t *seed) {
    static const float awkward[] = {NAN, INFINITY, FLT_MAX, 1e20f, FLT_MIN, FLT_TRUE_MIN, 0.0f};
    const float size = input_fuzzer_pick(seed, 2)
                           ? awkward[input_fuzzer_pick(seed, COUNT_OF(awkward))]
                           : powf(10.0f, random_between(seed, -3.0f, 6.0f));
    return input_fuzzer_pick(seed, 2) ? size : -size;
}

static uint64_t any_time_near(uint64_t *seed, uint64_t time_us) {
    const uint64_t jump_us = (uint64_t)1
                             << input_fuzzer_pick(seed, input_fuzzer_pick(seed, 2) ? 16 : 64);
    const uint64_t times_us[] = {time_us + jump_us, time_us - jump_us, 0, UINT64_MAX};
    return times_us[input_fuzzer_pick(seed, input_fuzzer_pick(seed, 4) ? 2 : COUNT_OF(times_us))];
}

void input_fuzzer_spoil(uint64_t *seed, unicycle_inputs *inputs) {
    unicycle_imu_sample *imu = &inputs->imus[input_fuzzer_pick(seed, 4)];
    const size_t axis = input_fuzzer_pick(seed, 3);
    const size_t wheel = input_fuzzer_pick(seed, UNICYCLE_AXES);
    switch (input_fuzzer_pick(seed, 8)) {
    case 0:
        imu->accel_mps2[axis] = any_float(seed);
        break;
    case 1:
        imu->gyro_radps[axis] = any_float(seed);
        break;
    case 2:
        imu->time_us = any_time_near(seed, imu->time_us);
        break;
    case 3:
        imu->clipped = true;
        break;
    case 4:
        inputs->encoders[wheel] += (uint16_t)(1u << input_fuzzer_pick(seed, 16));
        break;
    case 5:
        inputs->current_a[wheel] = any_float(seed);
        break;
    case 6:
        inputs->time_us = any_time_near(seed, inputs->time_us);
        break;
    default:
        inputs->button = input_fuzzer_pick(seed, 2);
        inputs->run_switch = input_fuzzer_pick(seed, 8) > 0;
    }
}

static unicycle_status call_with(uint64_t *seed, unicycle_controller *controller, float value) {
    unicycle_settings settings = *unicycle_controller_settings(controller);
    float *const members[] = {
        &settings.tuning.duty_limit[0],       &settings.tuning.learning_duty_limit[1],
        &settings.tuning.probe_duty,          &settings.tuning.episode_limit_s,
        &settings.tuning.max_speed_mps,       &settings.level_rad[1],
        &settings.imus[0].accel_scale[2],     &settings.policy.axes[1].gain[2],
        &settings.policy.axes[0].delay_s,     &settings.policy.axes[1].dynamics[1][3],
        &settings.policy.published_gain[1][9]};
    *members[input_fuzzer_pick(seed, COUNT_OF(members))] = value;
    switch (input_fuzzer_pick(seed, 6)) {
    case 0:
        return unicycle_controller_go_to(controller, value);
    case 1:
        return unicycle_controller_set_speed(controller, value);
    case 2:
        return unicycle_controller_turn(controller, value);
    case 3:
        return unicycle_controller_set_tuning(controller, &settings.tuning);
    case 4:
        return unicycle_controller_drive(controller, 0.1f, value);
    default:
        return unicycle_controller_set_settings(controller, &settings);
    }
}

void input_fuzzer_call(uint64_t *seed, unicycle_controller *controller) {
    const unicycle_settings before = *unicycle_controller_settings(controller);
    if (call_with(seed, controller, any_float(seed)) != UNICYCLE_OK) {
        assert_memory_equal(unicycle_controller_settings(controller), &before, sizeof before);
    }
}

/* Changes each value with a chance of one in four. */
static void stretch(uint64_t *seed, float *values, size_t count, float low, float high) {
    for (size_t i = 0; i < count; i++) {
        const float inside = random_between(seed, low, high);
        const float small = inside * powf(10.0f, random_between(seed, -12.0f, 0.0f));
        const float choices[] = {low, high, inside, small, 0.0f, FLT_TRUE_MIN};
        if (input_fuzzer_pick(seed, 4) == 0) {
            values[i] = fmaxf(choices[input_fuzzer_pick(seed, COUNT_OF(choices))], low);
        }
    }
}

static void stretch_policy(uint64_t *seed, unicycle_policy *policy) {
    const float most = UNICYCLE_MAX_COEFFICIENT;
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        unicycle_axis_policy *part = &policy->axes[axis];
        stretch(seed, part->gain, COUNT_OF(part->gain), -most, most);
        stretch(seed, part->dynamics[0], COUNT_OF(part->dynamics[0]), -most, most);
        stretch(seed, part->dynamics[1], COUNT_OF(part->dynamics[1]), -most, most);
        stretch(seed, &part->friction_duty, 1, -1.0f, 1.0f);
        stretch(seed, &part->balance_rad, 1, -0.5f, 0.5f);
        stretch(seed, &part->delay_s, 1, 0.0f, 1.0f);
        stretch(seed, policy->published_gain[axis], UNICYCLE_PUBLISHED_STATES, -most, most);
    }
}

void input_fuzzer_stretch(uint64_t *seed, unicycle_settings *settings) {
    unicycle_tuning *tuning = &settings->tuning;
    tuning->learn = input_fuzzer_pick(seed, 4) > 0;
    stretch(seed, &tuning->probe_duty, 1, 0.0f, 0.5f);
    stretch(seed, tuning->duty_limit, UNICYCLE_AXES, 0.0f, 1.0f);
    stretch(seed, tuning->learning_duty_limit, UNICYCLE_AXES, 0.0f, 1.0f);
    stretch(seed, &tuning->safety_angle_rad, 1, 0.01f, 1.5f);
    stretch(seed, &tuning->out_of_bounds_s, 1, 0.0f, 1.0f);
    stretch(seed, &tuning->episode_limit_s, 1, 0.0f, 1e6f);
    stretch(seed, &tuning->max_speed_mps, 1, 0.0f, 10.0f);
    stretch(seed, &settings->wiring.current_scale, 1, -100.0f, 100.0f);
    settings->wiring.motor_reversed[input_fuzzer_pick(seed, 2)] ^= input_fuzzer_pick(seed, 4) == 0;
    settings->wiring.encoder_reversed[input_fuzzer_pick(seed, 2)] ^=
        input_fuzzer_pick(seed, 4) == 0;
    if (input_fuzzer_pick(seed, 4) == 0) {
        stretch(seed, settings->level_rad, UNICYCLE_AXES, -0.5f, 0.5f);
        stretch(seed, settings->imus[0].accel_offset_mps2, 3, -9.8f, 9.8f);
        stretch(seed, settings->imus[0].accel_scale, 3, 0.5f, 2.0f);
        stretch(seed, settings->imus[0].gyro_offset_radps, 3, -10.0f, 10.0f);
    }
    if (input_fuzzer_pick(seed, 2) == 0) {
        stretch_policy(seed, &settings->policy);
    }
}
