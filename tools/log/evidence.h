/* What an IMU's samples say about their own units, in whichever units they come. */
#ifndef TOOLS_LOG_EVIDENCE_H
#define TOOLS_LOG_EVIDENCE_H

#include "support/vector.h"

#include <stdbool.h>
#include <stddef.h>

/* The sums over a span of time. */
typedef struct log_span {
    double seconds;
    double rows;
    vec3 sum;
    double size_sum;
    double square_sum;
} log_span;

/* Gravity is the part of the acceleration that keeps its size or its direction. */
typedef struct log_gravity_evidence {
    log_span accels;
    double rate_sum;
    size_t spans;
    size_t weightless_spans;
    size_t calm_spans;
    double calm_size_sum;
    double rough_size_sum;
} log_gravity_evidence;

/* How far the vertical turned in each span, by the gyro and by the accelerometer. */
typedef struct log_turn_evidence {
    log_span rates;
    vec3 start_up;
    vec3 turn;
    vec3 last_rate;
    double change_square_sum; /* from sample to sample, in this span */
    double changes;

    double spans;
    vec3 gyro_sum;
    vec3 accel_sum;
    double gyro_squares;
    double accel_squares;
    double products;
    double rows;
    double tilting_squares; /* of the rate about the horizontal */
    double rough_spans;     /* whose rates vary as noise does */
    double least_noise;     /* the deviation of the quietest span's rates; 0 before any */
} log_turn_evidence;

/* Start from zeros. */
typedef struct log_evidence {
    log_gravity_evidence gravity;
    log_turn_evidence turns;
    double uncompared_s; /* since the last row that had both sensors */
} log_evidence;

/* `rate` may be NaN. */
void log_evidence_add(log_evidence *evidence, vec3 accel, vec3 rate, double step_s);

/* The size of gravity, or 0 without samples. */
double log_evidence_gravity(const log_evidence *evidence);

bool log_evidence_is_weightless(const log_evidence *evidence);

/* The accelerometer's turning against the gyro's, by least squares. */
typedef struct log_turn_fit {
    double radps_per_unit;
    double correlation;       /* 0 if the sensor hardly tilts */
    double accel_turn_rad;    /* RMS in a span */
    double tilting_rate;      /* RMS, in the gyro's unit */
    bool gyro_turns_far_more; /* if its unit is rad/s */
} log_turn_fit;

log_turn_fit log_evidence_fit_turns(const log_evidence *evidence);

#endif
