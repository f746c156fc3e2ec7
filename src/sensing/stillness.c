#include "stillness.h"

#include "sensing_tuning.h"

#include <math.h>
#include <stddef.h>

enum {
    GYRO,
    ACCEL,
    SIGNALS
};

static const float hands[SIGNALS] = {[GYRO] = STEADY_HAND_RADPS, [ACCEL] = STEADY_HAND_MPS2};

static void add_sample(unicycle_steady_signal *signal, vec3 sample, bool first) {
    if (!first) {
        signal->roughness += vec3_square(vec3_sub(sample, signal->previous));
    }
    signal->previous = sample;
    signal->block_sum = vec3_add(signal->block_sum, sample);
}

/* Returns whether the block agrees with the first. */
static bool close_block(unicycle_steady_signal *signal, const unicycle_stillness *stillness,
                        float hand) {
    const float share = 1.0f / (float)stillness->block_samples;
    const vec3 mean = vec3_scale(share, signal->block_sum);
    signal->block_sum = (vec3){0};
    if (stillness->blocks == 0) {
        signal->first_mean = mean;
    }
    /* A step between samples has twice their variance, as has the difference of two means. */
    const float noise = share * sqrtf(signal->roughness / (float)(stillness->blocks + 1));
    return vec3_shorter(vec3_sub(mean, signal->first_mean), hand + NOISE_ALLOWANCE * noise);
}

unicycle_stillness_verdict unicycle_stillness_add(unicycle_stillness *stillness, vec3 accel_mps2,
                                                  vec3 gyro_radps) {
    const bool first = stillness->blocks == 0 && stillness->block_samples == 0;
    const vec3 samples[SIGNALS] = {[GYRO] = gyro_radps, [ACCEL] = accel_mps2};
    for (size_t i = 0; i < SIGNALS; i++) {
        add_sample(&stillness->signals[i], samples[i], first);
    }
    stillness->block_samples++;
    if (!vec3_shorter(gyro_radps, MAX_OFFSET_RADPS)) {
        return UNICYCLE_STILLNESS_MOVED;
    }
    if (stillness->block_s < STILL_BLOCK_S) {
        return UNICYCLE_STILLNESS_OPEN;
    }

    const vec3 block_mean =
        vec3_scale(1.0f / (float)stillness->block_samples, stillness->signals[GYRO].block_sum);
    for (size_t i = 0; i < SIGNALS; i++) {
        if (!close_block(&stillness->signals[i], stillness, hands[i])) {
            return UNICYCLE_STILLNESS_MOVED;
        }
    }
    stillness->blocks++;
    stillness->block_samples = 0;
    stillness->block_s = 0.0f;
    stillness->mean_gyro_radps =
        vec3_add_scaled(stillness->mean_gyro_radps, 1.0f / (float)stillness->blocks,
                        vec3_sub(block_mean, stillness->mean_gyro_radps));
    if (stillness->blocks == STILL_BLOCKS) {
        return UNICYCLE_STILLNESS_STILL;
    }
    return stillness->blocks > 1 ? UNICYCLE_STILLNESS_SO_FAR : UNICYCLE_STILLNESS_OPEN;
}
