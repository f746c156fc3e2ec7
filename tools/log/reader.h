/* Reads any log, a row at a time and in constant memory: tables, and captures of the link. */
#ifndef TOOLS_LOG_READER_H
#define TOOLS_LOG_READER_H

#include "log/columns.h"
#include "support/text_reader.h"

#define LOG_MAX_LINES_BEFORE_DATA 1000

typedef struct log_reader log_reader;

/* Lines that had one kind of trouble. */
typedef struct log_trouble {
    size_t count;
    size_t first_line;
    unicycle_error first_cause;
} log_trouble;

/* What has been read so far. */
typedef struct log_summary {
    size_t rows;
    size_t reboots;
    double duration_s;        /* without the jumps at reboots */
    bool filled[LOG_COLUMNS]; /* some row has a value there */
    size_t untimed_rows;      /* old telemetry lines, whose time is the sum of their dt */
    log_trouble skipped;      /* lines that gave no row */
    log_trouble damaged;      /* rows with a cell that holds no number, and reads as NaN */
    unicycle_error doubt;     /* about the units; empty if there is none; set at the end */
} log_summary;

/* Reads up to the first row. `path` must outlive the reader. Null on failure. */
log_reader *log_open(const char *path, unicycle_error *error);

/* The same for a stream, which stays the caller's. `name` starts each message. */
log_reader *log_open_stream(FILE *stream, const char *name, unicycle_error *error);

void log_close(log_reader *reader);

/* Each row has a finite time. A wrong unit can show, as an error, as late as the end. */
unicycle_read_result log_next(log_reader *reader, log_row *row, unicycle_error *error);

/* Whether the header or any row so far has the column. A capture can gain columns on its way. */
bool log_has(const log_reader *reader, size_t column);

/* The number of the last IMU that has accelerations so far. */
size_t log_imu_count(const log_reader *reader);

/* From 0 to 1. Always 0 for a pipe. */
double log_fraction_read(const log_reader *reader);

const log_summary *log_summarise(const log_reader *reader);

/* Prints a warning for each thing in the summary that a user should hear of. */
void log_print_warnings(const log_reader *reader, FILE *stream);

#endif
