/* What has been read of a log, and what a user should hear of it. */
#ifndef TOOLS_LOG_SUMMARY_H
#define TOOLS_LOG_SUMMARY_H

#include "log/inference.h"

typedef struct log_summary {
    size_t rows;
    size_t reboots;
    double duration_s;        /* without the jumps at reboots */
    bool filled[LOG_COLUMNS]; /* some row has a value there */
    size_t untimed_rows;      /* old telemetry lines, whose time is the sum of their dt */
    log_trouble skipped;      /* lines that gave no row */
    size_t gaps;
    double longest_gap_s;
    size_t clipped_rows[2]; /* by LOG_CLIPPED_ACCEL and LOG_CLIPPED_GYRO */
    size_t first_clipped_line[2];
    size_t downward_rows; /* where the first IMU's z points down */

    log_notes assumptions;
    log_notes warnings; /* set at the end */
} log_summary;

/* Counts a row that has its step. */
void log_summary_add(log_summary *summary, const log_row *row);

/* Adds the warnings and the assumptions about one file, which `prefix` goes before. */
void log_summary_describe_file(log_summary *summary, const log_track *track, const char *prefix);

/* Adds the warnings about the rows. */
void log_summary_describe_rows(log_summary *summary);

#endif
