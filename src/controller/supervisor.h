/* Decides when the motors may run. */
#ifndef UNICYCLE_SUPERVISOR_H
#define UNICYCLE_SUPERVISOR_H

#include <unicycle/settings.h>
#include <unicycle/state.h>

typedef struct unicycle_supervisor {
    uint64_t armed_at_us;
    float out_of_bounds_s;
    bool button_released; /* seen up while nothing else blocked: the next press is a fresh one */
    bool any_tilt;        /* test mode: the robot is in someone's hands */
} unicycle_supervisor;

/* Updates `state->blockers`, and returns whether to arm. */
bool unicycle_supervisor_may_arm(unicycle_supervisor *supervisor, const unicycle_tuning *tuning,
                                 const unicycle_inputs *inputs, uint32_t sensor_blockers,
                                 unicycle_state *state);

/* While armed: the reason to disarm, or UNICYCLE_DISARM_NONE. */
unicycle_disarm_reason unicycle_supervisor_check(unicycle_supervisor *supervisor,
                                                 const unicycle_tuning *tuning,
                                                 const unicycle_inputs *inputs,
                                                 uint32_t sensor_blockers,
                                                 const unicycle_state *state);

#endif
