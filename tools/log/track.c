#include "log/track.h"

#include "log/stamp.h"
#include "support/array.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define WRAP_MARGIN 0.05L /* of a counter's range */

enum {
    EVEN_BLOCK_ROWS = 256, /* few enough to stay in the cache */
    MAX_EXTRAS = 1000000,
    MAX_HELD_ROWS = 20
};

struct log_extra {
    size_t column;
    double value;
};

/* Doubles each array that has no room for a row. */
static bool make_room(log_preview *preview) {
    const size_t used = preview->count > 0 ? preview->rows[preview->count - 1].extras_end : 0;
    if (preview->count == preview->row_room) {
        preview->row_room = 2 * preview->row_room + EVEN_BLOCK_ROWS;
        log_preview_row *rows = realloc(preview->rows, preview->row_room * sizeof *rows);
        if (!rows) {
            return false;
        }
        preview->rows = rows;
    }
    if (used + LOG_COLUMNS > preview->extra_room) {
        preview->extra_room = 2 * preview->extra_room + LOG_COLUMNS;
        struct log_extra *extras = realloc(preview->extras, preview->extra_room * sizeof *extras);
        if (!extras) {
            return false;
        }
        preview->extras = extras;
    }
    return true;
}

static void keep_row(log_preview *preview, const log_row *row) {
    size_t used = preview->count > 0 ? preview->rows[preview->count - 1].extras_end : 0;
    for (size_t column = LOG_TIME + 1; column < LOG_COLUMNS; column++) {
        if (!isnan(row->values[column]) && column - LOG_IMU(0) >= LOG_IMU_AGE) {
            preview->extras[used++] = (struct log_extra){column, row->values[column]};
        }
    }
    log_preview_row *kept = &preview->rows[preview->count++];
    *kept = (log_preview_row){.stamp = row->stamp_s, .line = row->line, .extras_end = used};
    memcpy(kept->imu, &row->values[LOG_IMU(0)], sizeof kept->imu);
}

static void recall_row(log_preview *preview, log_row *row) {
    const log_preview_row *kept = &preview->rows[preview->taken];
    log_row_clear(row);
    row->stamp_s = kept->stamp;
    row->line = kept->line;
    memcpy(&row->values[LOG_IMU(0)], kept->imu, sizeof kept->imu);
    for (size_t i = preview->taken++ > 0 ? kept[-1].extras_end : 0; i < kept->extras_end; i++) {
        row->values[preview->extras[i].column] = preview->extras[i].value;
    }
}

/* A counter of samples or of microseconds wraps, and a clock without a date does so at midnight. */
static void unwrap(log_track *track, log_row *row) {
    const log_table *table = &track->file.table;
    const bool counts = table->header.counts;
    const double unit_s = table->header.unstated[LOG_QUANTITY_TIME] ? 1.0 : 1e-6;
    const long double ranges[] = {table->saw_clock_time ? LOG_SECONDS_PER_DAY : 0x1p32L * unit_s,
                                  counts ? 0x1p16L : 0.0L, counts ? 0x1p8L : 0.0L};
    const long double last = track->last_count;
    track->last_count = row->stamp_s;
    for (size_t i = 0; i < COUNT_OF(ranges) && row->stamp_s < last && !table->header.has[LOG_ARMED];
         i++) {
        if (last < ranges[i] && row->stamp_s + ranges[i] - last < WRAP_MARGIN * ranges[i]) {
            track->wrapped += ranges[i];
        }
    }
    row->stamp_s += track->wrapped;
}

/* Where the sensors take turns in the rows, each of the gyro's gets the last acceleration. */
static void hold_accel(log_track *track, log_row *row) {
    double *accel = &row->values[LOG_IMU(0)];
    if (!isnan(accel[0])) {
        memcpy(track->held_accel, accel, sizeof track->held_accel);
        track->held_rows = MAX_HELD_ROWS;
    } else if (track->held_rows > 0 && isnan(accel[1]) && !isnan(accel[LOG_IMU_GYRO])) {
        memcpy(accel, track->held_accel, sizeof track->held_accel);
        track->held_rows--;
    }
}

static unicycle_read_result read_file(log_track *track, log_row *row, unicycle_error *error) {
    const unicycle_read_result result =
        track->ended ? UNICYCLE_READ_END : log_file_next(&track->file, row, error);
    track->ended = result != UNICYCLE_READ_OK;
    if (!track->ended && track->file.form == LOG_FORM_TABLE) {
        unwrap(track, row);
        if (!track->file.table.header.own_names) {
            hold_accel(track, row);
        }
    }
    return result;
}

bool log_track_preview(log_track *track, bool ahead, unicycle_error *error) {
    log_preview *preview = &track->preview;
    log_row row;
    unicycle_read_result result;
    while ((result = read_file(track, &row, error)) == UNICYCLE_READ_OK) {
        if (!make_room(preview)) {
            return unicycle_fail(error, "%s: out of memory", track->file.name);
        }
        keep_row(preview, &row);
        const bool open = memchr(track->file.table.header.unstated, 1, LOG_QUANTITIES) != NULL;
        if (!(open || ahead) || preview->count == LOG_MAX_PREVIEW_ROWS ||
            preview->rows[preview->count - 1].extras_end > MAX_EXTRAS) {
            break;
        }
    }
    return result != UNICYCLE_READ_ERROR;
}

static void convert(const log_track *track, log_row *row) {
    const bool *unstated = track->file.table.header.unstated;
    if (unstated[LOG_QUANTITY_TIME]) {
        row->stamp_s = log_stamp_seconds(row->stamp_s, track->scales[LOG_QUANTITY_TIME]);
    }
    row->values[LOG_TIME] = (double)row->stamp_s;
    for (log_quantity sensor = LOG_QUANTITY_ACCEL; sensor <= LOG_QUANTITY_GYRO; sensor++) {
        for (size_t axis = 0; axis < 3 && unstated[sensor]; axis++) {
            row->values[log_quantity_column(sensor) + axis] *=
                track->scales[sensor] > 0.0 ? track->scales[sensor] : NAN;
        }
    }
}

static bool read_rows(log_track *track, size_t most, double *steps_s, unicycle_error *error) {
    if (most > track->room) {
        log_row *block = realloc(track->block, (LOG_CLIPPING_HISTORY + most) * sizeof *block);
        if (!block) {
            return unicycle_fail(error, "%s: out of memory", track->file.name);
        }
        for (size_t i = 0; i < LOG_CLIPPING_HISTORY && track->room == 0; i++) {
            log_row_clear(&block[i]);
        }
        track->block = block;
        track->room = most;
    }
    for (; track->count < most; track->count++) {
        log_row *row = &track->block[LOG_CLIPPING_HISTORY + track->count];
        if (track->preview.taken < track->preview.count) {
            recall_row(&track->preview, row);
        } else {
            const unicycle_read_result result = read_file(track, row, error);
            if (result != UNICYCLE_READ_OK) {
                return result == UNICYCLE_READ_END;
            }
        }
        convert(track, row);
        log_clipping_mark(&track->clipping, row);
        const bool first = !track->started && track->count == 0;
        steps_s[track->count] = first ? 0.0 : (double)(row->stamp_s - row[-1].stamp_s);
        track->steps_back += steps_s[track->count] < 0.0;
    }
    return true;
}

/* A capture has the robot's own clock, which needs no mending. */
static bool read_block(log_track *track, unicycle_error *error) {
    if (track->started) {
        memmove(track->block, track->block + track->count, LOG_CLIPPING_HISTORY * sizeof(log_row));
    }
    track->count = 0;
    track->taken = 0;
    double *steps_s = track->steps_s;
    const size_t first = track->started ? 0 : 1;
    if (!read_rows(track, EVEN_BLOCK_ROWS, steps_s, error)) {
        return false;
    }
    if (track->file.form == LOG_FORM_TABLE && track->count > first) {
        if (track->count == EVEN_BLOCK_ROWS &&
            !log_steps_are_even(steps_s + first, track->count - first) &&
            !read_rows(track, LOG_CLOCK_MAX_STEPS, steps_s, error)) {
            return false;
        }
        log_clock_mend(&track->clock, steps_s + first, track->count - first);
    }
    for (size_t i = 0; i < track->count; i++) {
        track->block[LOG_CLIPPING_HISTORY + i].step_s = steps_s[i];
    }
    track->started = true;
    return true;
}

unicycle_read_result log_track_next(log_track *track, const log_row **row, unicycle_error *error) {
    if (track->taken == track->count && !read_block(track, error)) {
        return UNICYCLE_READ_ERROR;
    }
    if (track->count == 0) {
        return UNICYCLE_READ_END;
    }
    *row = &track->block[LOG_CLIPPING_HISTORY + track->taken++];
    return UNICYCLE_READ_OK;
}

void log_track_free(log_track *track) {
    free(track->preview.rows);
    free(track->preview.extras);
    free(track->block);
}
