#include "wheels.h"

#include "../math/scalar.h"
#include "sensing_tuning.h"

void unicycle_wheels_init(unicycle_wheels *wheels, const unicycle_config *config) {
    *wheels = (unicycle_wheels){0};
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        wheels->rad_per_count[i] = 2.0f * UNICYCLE_PI / (float)config->wheels[i].counts_per_turn;
    }
}

/* The shorter way round from one reading of a 16-bit counter to the next. */
static int32_t counter_step(uint16_t before, uint16_t after) {
    return (int32_t)((uint16_t)(after - before) ^ 0x8000u) - 0x8000;
}

/* Returns whether either wheel has moved. */
static bool read_encoders(unicycle_wheels *wheels, const unicycle_wiring *wiring,
                          const unicycle_inputs *inputs, float rate_hz,
                          unicycle_estimate *estimate) {
    bool moved = false;
#pragma GCC unroll 2
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const int32_t step =
            wheels->started ? counter_step(wheels->counters[i], inputs->encoders[i]) : 0;
        const int32_t counts = wiring->encoder_reversed[i] ? -step : step;
        wheels->counters[i] = inputs->encoders[i];
        estimate->wheel_counts[i] += counts;
        estimate->wheel_speed_radps[i] = (float)counts * wheels->rad_per_count[i] * rate_hz;
        moved |= step != 0;
    }
    wheels->started = true;
    return moved;
}

static void read_currents(unicycle_wheels *wheels, const unicycle_wiring *wiring,
                          const unicycle_inputs *inputs, bool idle, unicycle_estimate *estimate) {
    if (idle && wheels->zero_samples < ZERO_SAMPLES) {
        wheels->zero_samples++;
    }
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const float reading = inputs->current_a[i] - wheels->current_zero_a[i];
        const float current = fabsf(reading) <= MAX_CURRENT_A ? reading : 0.0f;
        if (idle) {
            wheels->current_zero_a[i] += current / (float)wheels->zero_samples;
        }
        estimate->current_a[wiring->currents_swapped ? 1 - i : i] = wiring->current_scale * current;
    }
}

void unicycle_wheels_step(unicycle_wheels *wheels, const unicycle_wiring *wiring,
                          const unicycle_inputs *inputs, float rate_hz, unicycle_state *state) {
    const bool moved = read_encoders(wheels, wiring, inputs, rate_hz, &state->estimate);
    /* A wheel that turns while disarmed may be driven by the self-test, or generate. */
    read_currents(wheels, wiring, inputs, !state->armed && !moved, &state->estimate);
}
