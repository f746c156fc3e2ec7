/* Finds, second by second, what keeps an armed axis from coming to rest: chatter and probing. */
#ifndef TOOLS_REPORT_UNREST_H
#define TOOLS_REPORT_UNREST_H

#include <stdbool.h>
#include <stddef.h>

/* The sums over the present second. */
typedef struct unrest_window {
    double seconds;
    double rows;
    double duty_sum;
    double duty_squares;
    double probe; /* the largest */
    double swings;
} unrest_window;

/* Start from zeros. */
typedef struct unrest {
    unrest_window window;
    double middle; /* the last second's mean duty, and its deviation */
    double deviation;
    bool above;

    double run_s; /* of chatter, up to now */
    double chatter_s;
    double chatter_from_s;
    double chatter_duty; /* the largest deviation, and its frequency */
    double chatter_hz;

    double late_s; /* armed, after the time that a first lesson takes */
    double late_probing_s;
    double armed_s;
} unrest;

/* Takes each armed row. `probe` is the size of the probing signal, or 0. */
void unrest_add(unrest *axis, double duty, double probe, double time_s, double step_s);

/* Takes each other row. */
void unrest_pause(unrest *axis);

bool unrest_chatters(const unrest *axis);
bool unrest_probes_endlessly(const unrest *axis);

#endif
