#include "report/unrest.h"

#include <math.h>

#define WINDOW_S 1.0
#define CHATTER_DUTY 0.12 /* RMS; a sound robot's noise is a quarter of it */
#define PROBE_FACTOR 1.5  /* the feedback's answer adds to a probe */
#define LEAST_HZ 5.0      /* the robot steers by rocking at up to 4 Hz */
#define SUSTAINED_S 4.0   /* a push has died away by then */
#define FIRST_LESSON_S 25.0
#define ENDLESS_S 15.0 /* a second lesson is shorter */
#define ENDLESS_SHARE 0.3

static void close_window(unrest *axis, double time_s) {
    const unrest_window *window = &axis->window;
    axis->middle = window->duty_sum / window->rows;
    axis->deviation =
        sqrt(fmax(window->duty_squares / window->rows - axis->middle * axis->middle, 0.0));
    const double hz = 0.5 * window->swings / window->seconds;
    const bool chatters =
        axis->deviation > hypot(CHATTER_DUTY, PROBE_FACTOR * window->probe) && hz >= LEAST_HZ;
    const bool was_sustained = axis->run_s >= SUSTAINED_S;
    axis->run_s = chatters ? axis->run_s + window->seconds : 0.0;
    if (axis->run_s >= SUSTAINED_S) {
        axis->chatter_from_s = axis->chatter_s > 0.0 ? axis->chatter_from_s : time_s - axis->run_s;
        axis->chatter_s += was_sustained ? window->seconds : axis->run_s;
        if (axis->deviation > axis->chatter_duty) {
            axis->chatter_duty = axis->deviation;
            axis->chatter_hz = hz;
        }
    }
    axis->window = (unrest_window){0};
}

void unrest_add(unrest *axis, double duty, double probe, double time_s, double step_s) {
    axis->armed_s += step_s;
    if (axis->armed_s > FIRST_LESSON_S) {
        axis->late_s += step_s;
        axis->late_probing_s += probe > 0.0 ? step_s : 0.0;
    }
    if (!isfinite(duty)) {
        return;
    }
    unrest_window *window = &axis->window;
    window->seconds += step_s;
    window->rows++;
    window->duty_sum += duty;
    window->duty_squares += duty * duty;
    window->probe = probe > window->probe ? probe : window->probe;
    /* A swing must pass the middle by a margin, or noise would count. */
    if ((axis->above ? axis->middle - duty : duty - axis->middle) > 0.5 * axis->deviation) {
        axis->above = !axis->above;
        window->swings++;
    }
    if (window->seconds >= WINDOW_S) {
        close_window(axis, time_s);
    }
}

void unrest_pause(unrest *axis) {
    axis->window = (unrest_window){0};
    axis->run_s = 0.0;
}

bool unrest_chatters(const unrest *axis) {
    return axis->chatter_s > 0.0;
}

bool unrest_probes_endlessly(const unrest *axis) {
    return axis->late_probing_s > ENDLESS_S && axis->late_probing_s > ENDLESS_SHARE * axis->late_s;
}
