#include "report/events.h"

#include <math.h>

event_finder event_finder_start(void) {
    return (event_finder){.first_gain = NAN, .falls = NAN, .faults = NAN, .armed = NAN};
}

/* Updates `last`, and returns by how much it changed: 0 if either value is missing. */
static double follow(double *last, double value) {
    if (!isfinite(value)) {
        return 0.0;
    }
    const double change = isnan(*last) ? 0.0 : value - *last;
    *last = value;
    return change;
}

void event_finder_step(event_finder *finder, const log_row *row, double time_s) {
    if (isnan(finder->first_gain)) {
        finder->first_gain = row->values[LOG_ROLL_GAIN + 1];
    }
    const double falls = follow(&finder->falls, row->values[LOG_FALLS]);
    const bool disarmed = follow(&finder->armed, row->values[LOG_ARMED]) < 0.0;
    const bool stalled = log_rhythm_is_late(&finder->ticks, row->values[LOG_DT]);
    const double found[EVENT_KINDS] = {
        [EVENT_FALL] = falls,
        [EVENT_FAULT] = follow(&finder->faults, row->values[LOG_FAULTS]),
        [EVENT_DISARM] = disarmed && falls <= 0.0 && !row->rebooted,
        [EVENT_REBOOT] = row->rebooted,
        [EVENT_GAP] = row->after_gap,
        [EVENT_STALL] = stalled,
    };
    for (size_t kind = 0; kind < EVENT_KINDS; kind++) {
        finder->now_s[kind] = found[kind] > 0.0 ? time_s : NAN;
        if (found[kind] > 0.0) {
            finder->first_s[kind] = finder->counts[kind] > 0.0 ? finder->first_s[kind] : time_s;
            finder->counts[kind] += found[kind];
        }
    }
    if (found[EVENT_GAP] > 0.0) {
        finder->longest_gap_s = fmax(finder->longest_gap_s, row->step_s);
    }
}

const char *event_name(event_kind kind) {
    static const char *const names[EVENT_KINDS] = {"fall",   "fault", "disarm",
                                                   "reboot", "gap",   "stall"};
    return names[kind];
}
