#include <unicycle/estimator.h>

#include "../config/validate.h"
#include "../math/positive.h"
#include "../sensing/sensing.h"

struct unicycle_estimator {
    unicycle_sensing sensing;
    unicycle_imu_channel channels[UNICYCLE_MAX_IMUS];
    unicycle_settings settings;
    unicycle_state state;
};

_Static_assert(sizeof(unicycle_estimator) <= UNICYCLE_ESTIMATOR_CELLS * sizeof(unicycle_cell),
               "UNICYCLE_ESTIMATOR_CELLS is too small");

unicycle_status unicycle_estimator_init(unicycle_estimator **estimator, unicycle_cell *memory,
                                        size_t cells, const unicycle_config *config) {
    if (estimator == NULL || !unicycle_config_is_valid(config)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    if (memory == NULL || cells < UNICYCLE_ESTIMATOR_CELLS) {
        return UNICYCLE_ERROR_MEMORY;
    }
    unicycle_estimator *made = (void *)memory;
    *made = (unicycle_estimator){.settings = config->settings};
    const unicycle_status status = unicycle_sensing_init(&made->sensing, made->channels, config);
    if (status == UNICYCLE_OK) {
        *estimator = made;
    }
    return status;
}

unicycle_status unicycle_estimator_settle(unicycle_estimator *estimator,
                                          const float gravity_mps2[3]) {
    if (estimator == NULL || gravity_mps2 == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    return unicycle_sensing_settle(&estimator->sensing, gravity_mps2);
}

const unicycle_estimate *unicycle_estimator_step(unicycle_estimator *estimator,
                                                 const unicycle_inputs *inputs, float dt_s,
                                                 bool balancing) {
    unicycle_state *state = &estimator->state;
    state->time_us = inputs->time_us;
    state->dt_s = unicycle_is_at_least_zero(dt_s) ? dt_s : 0.0f;
    state->armed = balancing;
    unicycle_sensing_step(&estimator->sensing, &estimator->settings, inputs, state);
    return &state->estimate;
}
