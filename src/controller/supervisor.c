#include "supervisor.h"

#include "../math/scalar.h"
#include "controller_tuning.h"

bool unicycle_supervisor_is_tilted(const unicycle_tuning *tuning, const unicycle_state *state) {
    const float *angle = state->estimate.angle_rad;
    return !(fabsf(angle[UNICYCLE_ROLL]) <= tuning->safety_angle_rad &&
             fabsf(angle[UNICYCLE_PITCH]) <= tuning->safety_angle_rad);
}

bool unicycle_supervisor_may_arm(unicycle_supervisor *supervisor, const unicycle_inputs *inputs,
                                 uint32_t sensor_blockers, bool tilted, unicycle_state *state) {
    uint32_t blockers = sensor_blockers;
    if (!inputs->run_switch) {
        blockers |= UNICYCLE_BLOCKER_RUN_SWITCH;
    }
    if (tilted) {
        blockers |= UNICYCLE_BLOCKER_TILTED;
    }
    if (state->battery_level == UNICYCLE_BATTERY_LOW) {
        blockers |= UNICYCLE_BLOCKER_BATTERY_LOW;
    }
    if (inputs->button && !supervisor->button_released) {
        blockers |= UNICYCLE_BLOCKER_BUTTON_HELD;
    }
    /* A press that is refused is used up, so that the motors never start later by themselves. */
    supervisor->button_released = !inputs->button;
    state->blockers = blockers;
    if (blockers != 0 || !inputs->button) {
        return false;
    }
    supervisor->armed_at_us = state->time_us;
    supervisor->out_of_bounds_s = 0.0f;
    return true;
}

static bool episode_is_over(const unicycle_supervisor *supervisor, const unicycle_tuning *tuning,
                            const unicycle_state *state) {
    const uint32_t limit_ms = (uint32_t)(tuning->episode_limit_s * 1000.0f);
    return tuning->episode_limit_s > 0.0f &&
           state->time_us - supervisor->armed_at_us >= (uint64_t)limit_ms * 1000U;
}

unicycle_disarm_reason unicycle_supervisor_check(unicycle_supervisor *supervisor,
                                                 const unicycle_tuning *tuning,
                                                 const unicycle_inputs *inputs,
                                                 uint32_t sensor_blockers, bool tilted,
                                                 const unicycle_state *state) {
    if (!inputs->run_switch) {
        return UNICYCLE_DISARM_RUN_SWITCH;
    }
    if (!(state->dt_s > 0.0f && state->dt_s <= LONG_STALL_S)) {
        return UNICYCLE_DISARM_STALL;
    }
    if (sensor_blockers != 0) {
        return UNICYCLE_DISARM_SENSORS_LOST;
    }
    /* Counting up and down lets a single wild estimate pass, but not a flickering one. */
    const float step = tilted ? state->dt_s : -state->dt_s;
    supervisor->out_of_bounds_s = unicycle_max(supervisor->out_of_bounds_s + step, 0.0f);
    if (supervisor->out_of_bounds_s > tuning->out_of_bounds_s) {
        return UNICYCLE_DISARM_FALL;
    }
    return episode_is_over(supervisor, tuning, state) ? UNICYCLE_DISARM_EPISODE_LIMIT
                                                      : UNICYCLE_DISARM_NONE;
}
