/* Gives each of a gyro's rows the acceleration of its time, from another file. */
#ifndef TOOLS_LOG_MERGE_H
#define TOOLS_LOG_MERGE_H

#include "log/track.h"

/* Start from zeros and the two tracks. */
typedef struct log_merge {
    log_track *accel;
    log_track *gyro;
    log_row around[2]; /* the accelerometer's rows before and after the gyro's */
    size_t accel_rows;
    bool accel_ended;
    log_row merged;
    size_t rows;
    size_t matched_rows;
} log_merge;

/* As log_track_next(). */
unicycle_read_result log_merge_next(log_merge *merge, const log_row **row, unicycle_error *error);

#endif
