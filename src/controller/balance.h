/* An armed tick: from the estimate and the references to the duties, learning on the way. */
#ifndef UNICYCLE_BALANCE_H
#define UNICYCLE_BALANCE_H

#include "../control/balance_point.h"
#include "../control/hold_detector.h"
#include "../control/oscillation_detector.h"
#include "../learning/change_detector.h"
#include "../learning/learner.h"
#include "../learning/learning_supervisor.h"
#include "../learning/probe.h"
#include "../learning/sample_gate.h"
#include "replanner.h"

typedef struct unicycle_balance {
    /* What works on slow signals runs only in the first tick of each stride. */
    unsigned stride_ticks;
    unsigned tick_of_stride;
    float stride_s;

    unicycle_sample_gate gate;
    unicycle_hold_detector hold_detector;
    unicycle_probe probes[UNICYCLE_AXES];
    unicycle_balance_point balance_points[UNICYCLE_AXES];
    unicycle_oscillation_detector oscillation_detectors[UNICYCLE_AXES];
    unicycle_change_detector change_detectors[UNICYCLE_AXES];
    unicycle_axis_control axes[UNICYCLE_AXES];
    unicycle_learning_supervisor supervisor;
    unicycle_learner learner;
    unicycle_replanner replanner;
} unicycle_balance;

/* `storage` has UNICYCLE_LEARNER_FLOATS() floats. Call unicycle_balance_restart() next. */
void unicycle_balance_init(unicycle_balance *balance, const unicycle_config *config,
                           float *storage);

/* Forgets all data, and carries on from `policy`. */
void unicycle_balance_restart(unicycle_balance *balance, unicycle_policy *policy);

void unicycle_balance_start_episode(unicycle_balance *balance);
void unicycle_balance_end_episode(unicycle_balance *balance, unicycle_settings *settings,
                                  unicycle_state *state);

/* Writes `state->duty`. A tick that is `suspect` is left out of learning. Returns false if the
 * robot seems to be held or lifted. */
bool unicycle_balance_step(unicycle_balance *balance, unicycle_settings *settings,
                           unicycle_reference references[UNICYCLE_AXES], bool suspect,
                           unicycle_state *state);

/* A disarmed tick: the actor goes on planning with what the critic has seen. */
void unicycle_balance_rest(unicycle_balance *balance, unicycle_settings *settings,
                           unicycle_state *state);

#endif
