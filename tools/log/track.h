/* One file's rows in SI units, with their steps mended and their clipping marked. */
#ifndef TOOLS_LOG_TRACK_H
#define TOOLS_LOG_TRACK_H

#include "log/clipping.h"
#include "log/clock.h"
#include "log/file.h"

/* How far the reader looks ahead for the units that a header leaves open. */
#define LOG_MAX_PREVIEW_ROWS 200000

/* A row that was read ahead, in the file's own units. */
typedef struct log_preview_row {
    long double stamp;
    size_t line;
    double imu[LOG_IMU_AGE];
    size_t extras_end; /* of its other values */
} log_preview_row;

typedef struct log_preview {
    log_preview_row *rows;
    size_t count;
    size_t taken;
    struct log_extra *extras;
    size_t row_room;
    size_t extra_room;
} log_preview;

/* Start from zeros, then open the file. */
typedef struct log_track {
    log_file file;
    log_preview preview;
    double scales[LOG_QUANTITIES]; /* of what the header leaves open; 0 drops a sensor */
    log_clock clock;
    log_clipping clipping;
    size_t steps_back;

    log_row *block; /* after LOG_CLIPPING_HISTORY rows of the one before */
    size_t room;
    double steps_s[LOG_CLOCK_MAX_STEPS];
    size_t count;
    size_t taken;
    bool started;
    bool ended;
    long double last_count; /* the last stamp as the file has it */
    long double wrapped;    /* what its counter has lost by wrapping */
    double held_accel[3];
    size_t held_rows;
} log_track;

/* Reads the first row, and more if the header leaves a unit open or if `ahead` says so. */
bool log_track_preview(log_track *track, bool ahead, unicycle_error *error);

/* Sets `stamp_s` and `step_s`, which is negative at a reboot. The row lasts until the next call. */
unicycle_read_result log_track_next(log_track *track, const log_row **row, unicycle_error *error);

void log_track_free(log_track *track);

#endif
