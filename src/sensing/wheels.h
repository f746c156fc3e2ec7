/* Encoder counts, wheel speeds and motor currents. */
#ifndef UNICYCLE_WHEELS_H
#define UNICYCLE_WHEELS_H

#include <unicycle/config.h>
#include <unicycle/state.h>

typedef struct unicycle_wheels {
    float rad_per_count[UNICYCLE_AXES];
    float current_zero_a[UNICYCLE_AXES]; /* by input, as reported */
    uint16_t counters[UNICYCLE_AXES];
    uint16_t zero_samples;
    bool started;
} unicycle_wheels;

void unicycle_wheels_init(unicycle_wheels *wheels, const unicycle_config *config);

/* Fills in the estimate's wheel counts, wheel speeds and currents. `rate_hz` is 1 / dt. */
void unicycle_wheels_step(unicycle_wheels *wheels, const unicycle_wiring *wiring,
                          const unicycle_inputs *inputs, float rate_hz, unicycle_state *state);

#endif
