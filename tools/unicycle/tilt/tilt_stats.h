/* What `unicycle tilt` finds in a log, and how it tells it. */
#ifndef TOOLS_UNICYCLE_TILT_TILT_STATS_H
#define TOOLS_UNICYCLE_TILT_TILT_STATS_H

#include "log/estimator.h"
#include "log/reader.h"

typedef struct tilt_stats {
    const char *path;
    log_method method;
    const unicycle_robot *robot; /* or null */
    size_t imu;                  /* from 1; 0 for all of the robot's */

    size_t rows_by_source[LOG_SOURCES];
    const char *reference; /* the columns that were scored against, or null */
    size_t scored_rows;
    double error_square_sum_rad2;
    double error_max_rad;
} tilt_stats;

/* With `only_scored`, rows count towards the error only where `scored` is 1. */
void tilt_stats_add(tilt_stats *stats, const log_row *row, const log_tilt *tilt, bool only_scored);

/* Fails if the log gave no estimate. */
bool tilt_stats_check(const tilt_stats *stats, unicycle_error *error);

void tilt_print_warnings(FILE *stream, const tilt_stats *stats, const log_summary *summary);
void tilt_print(FILE *stream, const tilt_stats *stats, const log_summary *summary);
bool tilt_print_json(const tilt_stats *stats, const log_summary *summary, unicycle_error *error);

#endif
