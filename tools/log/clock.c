#include "log/clock.h"

#include <math.h>
#include <stdlib.h>

#define REBOOT_S 0.25       /* a longer step back is one */
#define LONGEST_BURST_S 1.5 /* stamps in whole seconds are within it */
#define SHORT_SHARE 0.1     /* of the mean step */
#define BURSTY_SHARE 0.15   /* of the steps, that are short */
#define LATE_FACTOR 3.5
#define RHYTHM_WEIGHT 0.1

enum {
    FEW_GAPS = 3,
    INTERVALS_TO_LEARN_RHYTHM = 5
};

bool log_steps_are_even(const double *steps_s, size_t count) {
    double sum_s = 0.0;
    double least_s = INFINITY;
    for (size_t i = 0; i < count; i++) {
        sum_s += steps_s[i];
        least_s = steps_s[i] < least_s ? steps_s[i] : least_s;
    }
    return count == 0 || (least_s > 0.0 && least_s * (double)count > SHORT_SHARE * sum_s);
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

typedef struct step_sizes {
    double mean_s;   /* without gaps */
    double short_s;  /* a step up to this long does not advance */
    double median_s; /* of those that do */
    size_t shorts;
    size_t longs;
} step_sizes;

static step_sizes measure(const double *steps_s, size_t count) {
    double sorted[LOG_CLOCK_MAX_STEPS + 1] = {0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (steps_s[i] >= -REBOOT_S && steps_s[i] <= LONGEST_BURST_S) {
            sorted[kept++] = fmax(steps_s[i], 0.0);
        }
    }
    qsort(sorted, kept, sizeof *sorted, ascending);
    const double most_s = kept > FEW_GAPS ? sorted[kept - 1 - FEW_GAPS] : LONGEST_BURST_S;
    step_sizes sizes = {0};
    for (size_t i = 0; i < kept; i++) {
        sizes.mean_s += fmin(sorted[i], most_s) / (double)kept;
    }
    sizes.short_s = SHORT_SHARE * sizes.mean_s;
    for (size_t i = 0; i < kept; i++) {
        sizes.shorts += sorted[i] <= sizes.short_s;
    }
    sizes.longs = kept - sizes.shorts;
    sizes.median_s = sorted[sizes.shorts + sizes.longs / 2];
    return sizes;
}

static size_t count_short(const double *steps_s, size_t count, const step_sizes *sizes) {
    size_t run = 0;
    while (run < count && steps_s[run] <= sizes->short_s && steps_s[run] >= -REBOOT_S) {
        run++;
    }
    return run;
}

/* Whether the first step is a reboot, or is longer than the burst after it explains. */
static bool breaks_rhythm(const double *steps_s, size_t count, const step_sizes *sizes) {
    return steps_s[0] < -REBOOT_S ||
           (steps_s[0] > LATE_FACTOR * sizes->median_s &&
            steps_s[0] >
                2.0 * sizes->mean_s * (double)(1 + count_short(steps_s + 1, count - 1, sizes)));
}

/* The slope of the stamps that start a burst against their rows' numbers, by least squares. */
static double fit_period(const double *steps_s, size_t count, const step_sizes *sizes) {
    double time_s = 0.0;
    double n = 0.0;
    double rows = 0.0;
    double times = 0.0;
    double squares = 0.0;
    double products = 0.0;
    for (size_t i = 0; i < count; i++) {
        time_s += breaks_rhythm(steps_s + i, count - i, sizes) ? sizes->median_s : steps_s[i];
        if (steps_s[i] > sizes->short_s) {
            n++;
            rows += (double)i;
            times += time_s;
            squares += (double)i * (double)i;
            products += (double)i * time_s;
        }
    }
    return (n * products - rows * times) / (n * squares - rows * rows);
}

static void space_evenly(log_clock *clock, double *steps_s, size_t count, const step_sizes *sizes) {
    for (size_t i = 0; i < count; i++) {
        if (!breaks_rhythm(steps_s + i, count - i, sizes)) {
            steps_s[i] = clock->period_s;
        } else if (steps_s[i] > 0.0 && sizes->longs > 1) {
            steps_s[i] += clock->period_s - sizes->median_s;
        }
    }
    clock->burst_rows += count;
}

/* Takes up to `debt_s` from a step that is longer than the period, and returns what is left. */
static double repay(double *step_s, double debt_s, double period_s) {
    const double paid_s = fmin(debt_s, fmax(*step_s - period_s, 0.0));
    *step_s -= paid_s;
    return debt_s - paid_s;
}

/* Gives each short step the period, and takes that time from the long steps beside it. */
static void mend_runs(log_clock *clock, double *steps_s, size_t count, const step_sizes *sizes) {
    const double period_s = clock->period_s;
    for (size_t i = 0; i < count; i++) {
        const size_t run = count_short(steps_s + i, count - i, sizes);
        const double before_s = i > 0 ? steps_s[i - 1] : 0.0;
        const double after_s = i + run < count ? steps_s[i + run] : 0.0;
        /* A row that was written twice took no time. */
        if (run == 0 ||
            (run == 1 && steps_s[i] >= 0.0 && fmax(before_s, after_s) < 1.5 * period_s)) {
            continue;
        }
        double debt_s = 0.0;
        for (size_t k = i; k < i + run; k++) {
            debt_s += period_s - steps_s[k];
            steps_s[k] = period_s;
        }
        debt_s = i > 0 ? repay(&steps_s[i - 1], debt_s, period_s) : debt_s;
        if (i + run < count) {
            repay(&steps_s[i + run], debt_s, period_s);
        }
        *(period_s > 0.0 ? &clock->mended_rows : &clock->stalled_rows) += run;
        i += run;
    }
}

/* One wild stamp makes two long steps that cancel. */
static void drop_wild_stamps(double *steps_s, size_t count) {
    for (size_t i = 0; i + 1 < count; i++) {
        const double both_s = steps_s[i] + steps_s[i + 1];
        if (fmin(steps_s[i], steps_s[i + 1]) < -REBOOT_S && both_s > 0.0 && both_s < REBOOT_S) {
            steps_s[i] = 0.0;
            steps_s[i + 1] = both_s;
        }
    }
}

void log_clock_mend(log_clock *clock, double *steps_s, size_t count) {
    if (log_steps_are_even(steps_s, count)) {
        clock->period_s = count > 0 ? steps_s[count - 1] : clock->period_s;
        clock->bursty = false;
        return;
    }
    drop_wild_stamps(steps_s, count);
    step_sizes sizes = measure(steps_s, count);
    const bool many = (double)sizes.shorts >= BURSTY_SHARE * (double)count;
    const double fitted_s = many && sizes.longs > 1 ? fit_period(steps_s, count, &sizes) : 0.0;
    if (fitted_s > 0.0 && (fitted_s < 0.9 * sizes.median_s || clock->bursty)) {
        clock->period_s = fitted_s;
        clock->bursty = true;
    } else if (many && clock->bursty) { /* a log's last rows */
        sizes.median_s = LONGEST_BURST_S;
    } else {
        clock->period_s = sizes.longs > 1 || !many ? sizes.median_s : clock->period_s;
        clock->bursty = false;
    }
    if (clock->bursty) {
        space_evenly(clock, steps_s, count, &sizes);
    } else {
        mend_runs(clock, steps_s, count, &sizes);
    }
}

/* One late interval hardly moves the usual size, but a new rate soon does. */
bool log_rhythm_is_late(log_rhythm *rhythm, double interval_s) {
    if (!(interval_s > 0.0 && isfinite(interval_s))) {
        return false;
    }
    if (rhythm->seen < INTERVALS_TO_LEARN_RHYTHM) {
        rhythm->usual_s += (interval_s - rhythm->usual_s) / (double)++rhythm->seen;
        return false;
    }
    const double limit_s = LATE_FACTOR * rhythm->usual_s;
    rhythm->usual_s += RHYTHM_WEIGHT * (fmin(interval_s, limit_s) - rhythm->usual_s);
    return interval_s > limit_s;
}
