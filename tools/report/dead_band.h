/* Finds the duty below which a wheel does not answer, from how its speed follows its duty. */
#ifndef TOOLS_REPORT_DEAD_BAND_H
#define TOOLS_REPORT_DEAD_BAND_H

#include <stdbool.h>
#include <stddef.h>

#define DEAD_BAND_LONGEST_STEP_S 0.021 /* in a sparser log, most duties are missing */

enum {
    DEAD_BAND_CANDIDATES = 11,
    DEAD_BAND_OTHERS = 5, /* what else moves the speed */
    DEAD_BAND_TERMS = DEAD_BAND_OTHERS + DEAD_BAND_CANDIDATES + 1
};

/* Start from zeros. */
typedef struct dead_band_fit {
    /* The others, the drive by each candidate, and the acceleration, after each of two poles. */
    double smoothed[2][DEAD_BAND_TERMS];
    double products[DEAD_BAND_TERMS][DEAD_BAND_TERMS]; /* the upper triangle */
    double last_duty;
    double last_speed;
    double running_s;
    double since_sample_s;
    size_t samples;
} dead_band_fit;

/* Takes every row. The speed may be in any unit. A NaN breaks the run of rows. */
void dead_band_add(dead_band_fit *fit, double duty, double speed, double angle_rad, double step_s);

/* The dead band as a duty, or NaN if the log does not tell. */
double dead_band_duty(const dead_band_fit *fit);

#endif
