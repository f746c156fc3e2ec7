/* When the controller of a simulated run probed. */
#ifndef TOOLS_RUN_PROBING_H
#define TOOLS_RUN_PROBING_H

#include "scenario/scenario.h"

#include <unicycle/state.h>

/* Start it zeroed. */
typedef struct probing_record {
    bool probing;     /* in the latest armed tick */
    unsigned lessons; /* the times that probing began; a fall within one does not end it */
    double latest_s;  /* the time of the latest tick with a probe */
    uint64_t late_ticks;
} probing_record;

/* Call it after each tick. */
void probing_note(probing_record *record, const unicycle_scenario *scenario, unicycle_news news,
                  const unicycle_state *state);

/* Of the ticks in the second half of the run. */
double probing_share(const probing_record *record, const unicycle_score *score);

#endif
