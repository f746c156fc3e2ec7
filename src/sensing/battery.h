/* The battery: how much of the motors' nominal supply it gives, and whether it is running low. */
#ifndef UNICYCLE_BATTERY_H
#define UNICYCLE_BATTERY_H

#include <unicycle/config.h>
#include <unicycle/state.h>

typedef struct unicycle_battery {
    float nominal_v, low_v, warning_v; /* 0 where the config has none */
    float supply; /* the voltage of the moment, dips included, over the nominal one; or 1 */
} unicycle_battery;

void unicycle_battery_init(unicycle_battery *battery, const unicycle_config *config);

/* False on a robot that measures no battery, which is spared the step. */
static inline bool unicycle_battery_needs_step(float reading_v, const unicycle_state *state) {
    return reading_v != 0.0f || state->battery_level != UNICYCLE_BATTERY_NONE;
}

/* Updates `supply`, and the state's `battery_v` and `battery_level`. */
void unicycle_battery_step(unicycle_battery *battery, float reading_v, unicycle_state *state);

#endif
