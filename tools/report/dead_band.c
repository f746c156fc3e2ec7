/* For each candidate, least squares fit the wheel's acceleration to the duty beyond that dead band,
 * and to back-EMF, friction and the lean. All terms pass one low-pass, which hides the encoder's
 * steps and the drive's lag. */
#include "report/dead_band.h"

#include <math.h>
#include <string.h>

#define CANDIDATE_STEP 0.05
#define SMOOTHING_S 0.05
#define SETTLING_S 0.1

/* The best candidate must leave no more than these shares of what is left without any duty, and
 * without any dead band. */
#define LEFT_OF_NO_DUTY 0.6
#define LEFT_OF_NO_BAND 0.85

enum {
    ACCELERATION = DEAD_BAND_TERMS - 1,
    LEAST_SAMPLES = 100
};

void dead_band_add(dead_band_fit *fit, double duty, double speed, double angle_rad, double step_s) {
    const double held = fit->last_duty;
    const double before = fit->last_speed;
    fit->last_duty = duty;
    fit->last_speed = speed;
    if (!isfinite(held + before + speed + angle_rad) || step_s <= 0.0 ||
        step_s > DEAD_BAND_LONGEST_STEP_S) {
        memset(fit->smoothed, 0, sizeof fit->smoothed);
        fit->running_s = 0.0;
        return;
    }
    double terms[DEAD_BAND_TERMS] = {1.0, speed, (speed > 0.0) - (speed < 0.0), fabs(held) * speed,
                                     angle_rad};
    for (size_t i = 0; i < DEAD_BAND_CANDIDATES; i++) {
        const double beyond = fabs(held) - CANDIDATE_STEP * (double)i;
        terms[DEAD_BAND_OTHERS + i] = beyond > 0.0 ? copysign(beyond, held) : 0.0;
    }
    terms[ACCELERATION] = (speed - before) / step_s;
    const double share = step_s / (SMOOTHING_S + step_s);
    for (size_t i = 0; i < DEAD_BAND_TERMS; i++) {
        /* The tiny input keeps a term that decays from becoming a slow subnormal number. */
        fit->smoothed[0][i] += share * (terms[i] + 1e-30 - fit->smoothed[0][i]);
        fit->smoothed[1][i] += share * (fit->smoothed[0][i] - fit->smoothed[1][i]);
    }
    fit->running_s += step_s;
    fit->since_sample_s += step_s;
    if (fit->running_s > SETTLING_S && fit->since_sample_s >= SMOOTHING_S) {
        fit->since_sample_s = 0.0;
        fit->samples++;
        for (size_t i = 0; i < DEAD_BAND_TERMS; i++) {
            for (size_t j = i; j < DEAD_BAND_TERMS; j++) {
                fit->products[i][j] += fit->smoothed[1][i] * fit->smoothed[1][j];
            }
        }
    }
}

/* Takes out of every later term what the others explain. */
static void eliminate_others(dead_band_fit *fit) {
    for (size_t k = 0; k < DEAD_BAND_OTHERS; k++) {
        const double pivot = fit->products[k][k];
        for (size_t i = k + 1; i < DEAD_BAND_TERMS && pivot > 1e-9; i++) {
            for (size_t j = i; j < DEAD_BAND_TERMS; j++) {
                fit->products[i][j] -= fit->products[k][i] * fit->products[k][j] / pivot;
            }
        }
    }
}

double dead_band_duty(const dead_band_fit *fit) {
    dead_band_fit rest = *fit;
    eliminate_others(&rest);
    const double whole = rest.products[ACCELERATION][ACCELERATION];
    double left[DEAD_BAND_CANDIDATES];
    size_t best = 0;
    for (size_t i = 0; i < DEAD_BAND_CANDIDATES; i++) {
        const double *row = rest.products[DEAD_BAND_OTHERS + i];
        const double square = row[DEAD_BAND_OTHERS + i];
        left[i] = whole - (square > 1e-9 ? row[ACCELERATION] * row[ACCELERATION] / square : 0.0);
        best = left[i] < left[best] ? i : best;
    }
    if (fit->samples < LEAST_SAMPLES || !(left[best] < LEFT_OF_NO_DUTY * whole)) {
        return NAN;
    }
    return left[best] < LEFT_OF_NO_BAND * left[0] ? CANDIDATE_STEP * (double)best : 0.0;
}
