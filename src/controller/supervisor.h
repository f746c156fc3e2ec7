/* Decides when the motors may run. */
#ifndef UNICYCLE_SUPERVISOR_H
#define UNICYCLE_SUPERVISOR_H

#include <unicycle/settings.h>
#include <unicycle/state.h>

typedef struct unicycle_supervisor {
    uint64_t armed_at_us;
    float out_of_bounds_s;
    bool button_released; /* seen up while nothing else blocked: the next press is a fresh one */
} unicycle_supervisor;

/* Whether roll or pitch is beyond the safety angle, or unknown. */
bool unicycle_supervisor_is_tilted(const unicycle_tuning *tuning, const unicycle_state *state);

/* Updates `state->blockers`, and returns whether to arm. */
bool unicycle_supervisor_may_arm(unicycle_supervisor *supervisor, const unicycle_inputs *inputs,
                                 uint32_t sensor_blockers, bool tilted, unicycle_state *state);

/* While armed: the reason to disarm, or UNICYCLE_DISARM_NONE. */
unicycle_disarm_reason unicycle_supervisor_check(unicycle_supervisor *supervisor,
                                                 const unicycle_tuning *tuning,
                                                 const unicycle_inputs *inputs,
                                                 uint32_t sensor_blockers, bool tilted,
                                                 const unicycle_state *state);

#endif
