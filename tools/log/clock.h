/* Mends the steps between a table's stamps. A sensor samples evenly, whatever its logger wrote. */
#ifndef TOOLS_LOG_CLOCK_H
#define TOOLS_LOG_CLOCK_H

#include <stdbool.h>
#include <stddef.h>

#define LOG_CLOCK_MAX_STEPS 4096

/* Start from zeros. */
typedef struct log_clock {
    double period_s; /* of the last run of steps; 0 before any */
    bool bursty;
    size_t burst_rows;   /* spaced evenly, as their stamps come in bursts */
    size_t mended_rows;  /* elsewhere, whose stamps stand still or step back a little */
    size_t stalled_rows; /* the same, with nothing to tell how far apart they are */
} log_clock;

/* Whether the steps need no mending. */
bool log_steps_are_even(const double *steps_s, size_t count);

/* Takes up to LOG_CLOCK_MAX_STEPS at a time. Only a reboot's step stays negative. */
void log_clock_mend(log_clock *clock, double *steps_s, size_t count);

/* The usual size of an interval. Start from zeros. */
typedef struct log_rhythm {
    size_t seen;
    double usual_s;
} log_rhythm;

/* Takes each interval in turn, and says whether it is several times the usual one. */
bool log_rhythm_is_late(log_rhythm *rhythm, double interval_s);

#endif
