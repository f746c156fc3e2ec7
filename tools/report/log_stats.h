/* The sums over a log that its figures and warnings come from. */
#ifndef TOOLS_REPORT_LOG_STATS_H
#define TOOLS_REPORT_LOG_STATS_H

#include "report/dead_band.h"
#include "report/signals.h"
#include "report/unrest.h"
#include "support/vector.h"

typedef struct log_stats_spread {
    size_t count;
    double mean;
    double squares; /* of the differences from the mean */
} log_stats_spread;

typedef struct log_stats_tilt {
    log_stats_spread angles[UNICYCLE_AXES];
    log_stats_spread errors[UNICYCLE_AXES]; /* of the estimate, against a simulator's truth */
} log_stats_tilt;

typedef struct log_stats_wheel {
    size_t saturated_rows;
    double spent_s; /* how long it has been near its limit, signed by the direction */
    bool ran_away;
    double ran_away_at_s;
    unrest unrest;
    unrest outer_unrest; /* of the duty beyond any dead band */
    dead_band_fit dead_band;
} log_stats_wheel;

/* An IMU against the first, over the rows that have both. */
typedef struct log_stats_imu {
    size_t silent_rows;
    vec3 accel_sum_mps2;
    vec3 first_accel_sum_mps2;
    size_t gyro_rows;
    double gyro_squares;            /* of both IMUs */
    double gyro_difference_squares; /* between them */
} log_stats_imu;

/* Start from zeros and the robot, which may be null. */
typedef struct log_stats {
    const unicycle_robot *robot;
    size_t rows;
    size_t armed_rows; /* a row that does not say counts as armed */
    double armed_s;
    size_t infinite_rows;
    size_t covariance_rows;
    size_t negative_covariance_rows;
    double largest_change;     /* of the critic, if finite */
    double learning_counts[2]; /* the last j and k, and the time until which they show a lesson */
    double learning_until_s;
    log_stats_tilt all;
    log_stats_tilt armed; /* only the rows that say so */
    log_stats_wheel wheels[UNICYCLE_AXES];
    log_stats_imu imus[UNICYCLE_MAX_IMUS];
} log_stats;

void log_stats_add(log_stats *sums, const log_row *row, const signal_row *signals);

/* A controller jumps across a dead band, and that is no chatter. So unless the drives have none,
 * this is the unrest of the duty beyond it. */
const unrest *log_stats_unrest(const log_stats *sums, size_t axis);

/* Both are NaN without values. */
double log_stats_deviation(const log_stats_spread *spread);
double log_stats_rms(const log_stats_spread *spread);

#endif
