/* Finds the moments in a log that the plots mark. */
#ifndef TOOLS_REPORT_EVENTS_H
#define TOOLS_REPORT_EVENTS_H

#include "log/clock.h"
#include "log/columns.h"

typedef enum event_kind {
    EVENT_FALL,
    EVENT_FAULT,
    EVENT_DISARM, /* for any reason but a counted fall */
    EVENT_REBOOT,
    EVENT_GAP,   /* between two rows */
    EVENT_STALL, /* of the loop, by the tick time that the robot reports */
    EVENT_KINDS
} event_kind;

typedef struct event_finder {
    double counts[EVENT_KINDS];
    double first_s[EVENT_KINDS];
    double now_s[EVENT_KINDS]; /* the last row's time if it had the event, or else NaN */
    double longest_gap_s;
    double first_gain; /* on the roll rate: 0 in a run from zero, and NaN if the log has none */

    double falls; /* the last values seen; NaN before any */
    double faults;
    double armed;
    log_rhythm ticks;
} event_finder;

event_finder event_finder_start(void);
void event_finder_step(event_finder *finder, const log_row *row, double time_s);

const char *event_name(event_kind kind);

#endif
