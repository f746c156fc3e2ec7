#include "battery.h"

#include "sensing_tuning.h"

void unicycle_battery_init(unicycle_battery *battery, const unicycle_config *config) {
    const float low_v =
        config->battery_low_v > 0.0f ? config->battery_low_v : LOW_OF_NOMINAL * config->battery_v;
    *battery = (unicycle_battery){
        .nominal_v = config->battery_v,
        .low_v = low_v,
        .warning_v =
            config->battery_warning_v > 0.0f ? config->battery_warning_v : WARNING_OF_LOW * low_v,
        .supply = 1.0f,
    };
}

/* Goes `share` of the way. */
static float towards(float value, float target, float share) {
    return value + share * (target - value);
}

static float step_share(float dt_s, float time_constant_s) {
    return dt_s / (dt_s + time_constant_s);
}

static unicycle_battery_level level_of(const unicycle_battery *battery, float voltage_v,
                                       unicycle_battery_level before) {
    const float low_v = battery->low_v * (before == UNICYCLE_BATTERY_LOW ? RECOVERY : 1.0f);
    const float warning_v =
        battery->warning_v * (before >= UNICYCLE_BATTERY_WARNING ? RECOVERY : 1.0f);
    if (voltage_v < low_v) {
        return UNICYCLE_BATTERY_LOW;
    }
    return voltage_v < warning_v ? UNICYCLE_BATTERY_WARNING : UNICYCLE_BATTERY_GOOD;
}

void unicycle_battery_step(unicycle_battery *battery, float reading_v, unicycle_state *state) {
    if (reading_v == 0.0f) {
        battery->supply = 1.0f;
        state->battery_v = 0.0f;
        state->battery_level = UNICYCLE_BATTERY_NONE;
        return;
    }
    if (!unicycle_within(reading_v, 0.0f, MAX_BATTERY_V)) {
        return;
    }
    const bool first = state->battery_level == UNICYCLE_BATTERY_NONE;
    state->battery_v =
        towards(state->battery_v, reading_v, first ? 1.0f : step_share(state->dt_s, CHARGE_S));
    state->battery_level = level_of(battery, state->battery_v, state->battery_level);
    if (unicycle_within(reading_v, MIN_SUPPLY * battery->nominal_v,
                        MAX_SUPPLY * battery->nominal_v)) {
        battery->supply = towards(battery->supply, reading_v / battery->nominal_v,
                                  first ? 1.0f : step_share(state->dt_s, SUPPLY_S));
    }
}
