#include "run/probing.h"

void probing_note(probing_record *record, const unicycle_scenario *scenario, unicycle_news news,
                  const unicycle_state *state) {
    if (!scenario->on_record || news != UNICYCLE_NEWS_NONE || !state->armed) {
        return;
    }
    const float *probe_duty = state->progress.probe_duty;
    const bool probing = probe_duty[UNICYCLE_ROLL] > 0.0f || probe_duty[UNICYCLE_PITCH] > 0.0f;
    record->lessons += probing && !record->probing;
    record->probing = probing;
    if (probing) {
        record->latest_s = scenario->time_s;
        record->late_ticks += scenario->late;
    }
}

double probing_share(const probing_record *record, const unicycle_score *score) {
    const uint64_t ticks = score->late_tilt.ticks;
    return ticks > 0 ? (double)record->late_ticks / (double)ticks : 0.0;
}
