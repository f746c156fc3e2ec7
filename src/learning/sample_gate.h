/* Keeps bad samples, large leans and the time before the release from the learner. */
#ifndef UNICYCLE_SAMPLE_GATE_H
#define UNICYCLE_SAMPLE_GATE_H

#include "../control/axis.h"

typedef struct unicycle_sample_gate {
    float blind_s; /* nothing passes for this much longer */
    bool let_go;   /* the robot has moved since it was armed */
} unicycle_sample_gate;

void unicycle_sample_gate_start(unicycle_sample_gate *gate);

/* Whether the learner may see the tick that has just ended. */
bool unicycle_sample_gate_passes(unicycle_sample_gate *gate, const unicycle_estimate *estimate,
                                 bool suspect, float period_s);

#endif
