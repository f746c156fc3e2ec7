#include "log/merge.h"

#include <math.h>

/* An acceleration that is further away says nothing about a row. */
#define REACH_S 0.25

/* Takes a track's next row in place of its last. `elapsed_s` becomes its mended time. */
static unicycle_read_result advance(log_track *track, log_row *row, bool first,
                                    unicycle_error *error) {
    const log_row *next = NULL;
    const unicycle_read_result result = log_track_next(track, &next, error);
    if (result != UNICYCLE_READ_OK) {
        return result;
    }
    if (next->step_s < 0.0) {
        unicycle_fail(error, "%s:%zu: time goes back, so the two files cannot be merged",
                      track->file.name, next->line);
        return UNICYCLE_READ_ERROR;
    }
    /* The stamps keep the two files together, unless they come in bursts. */
    const double mended_s = row->elapsed_s + next->step_s;
    *row = *next;
    row->elapsed_s = track->clock.bursty && !first ? mended_s : next->values[LOG_TIME];
    return result;
}

static void interpolate(log_merge *merge) {
    log_row *row = &merge->merged;
    const log_row *before = &merge->around[0];
    const log_row *after = &merge->around[1];
    const double since_s = row->elapsed_s - before->elapsed_s;
    const double until_s = after->elapsed_s - row->elapsed_s;
    if (fmin(fabs(since_s), fabs(until_s)) > REACH_S) {
        return;
    }
    double share = fabs(since_s) < fabs(until_s) ? 0.0 : 1.0;
    if (since_s > 0.0 && until_s > 0.0 && since_s + until_s < 2.0 * REACH_S) {
        share = since_s / (since_s + until_s);
    }
    for (size_t column = LOG_IMU(0); column < LOG_IMU(0) + 3; column++) {
        row->values[column] =
            (1.0 - share) * before->values[column] + share * after->values[column];
    }
    row->clipped[LOG_CLIPPED_ACCEL] = after->clipped[LOG_CLIPPED_ACCEL];
    merge->matched_rows++;
}

unicycle_read_result log_merge_next(log_merge *merge, const log_row **row, unicycle_error *error) {
    const unicycle_read_result result =
        advance(merge->gyro, &merge->merged, merge->rows == 0, error);
    if (result == UNICYCLE_READ_END && merge->matched_rows == 0) {
        unicycle_fail(error, "%s: it has no time in common with %s", merge->accel->file.name,
                      merge->gyro->file.name);
        return UNICYCLE_READ_ERROR;
    }
    if (result != UNICYCLE_READ_OK) {
        return result;
    }
    while (!merge->accel_ended &&
           (merge->accel_rows < 2 || merge->around[1].elapsed_s < merge->merged.elapsed_s)) {
        merge->around[0] = merge->around[1];
        const unicycle_read_result other =
            advance(merge->accel, &merge->around[1], merge->accel_rows++ == 0, error);
        if (other == UNICYCLE_READ_ERROR) {
            return other;
        }
        merge->accel_ended = other == UNICYCLE_READ_END;
    }
    interpolate(merge);
    merge->rows++;
    *row = &merge->merged;
    return result;
}
