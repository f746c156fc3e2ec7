/* Reads the rows of one file as they stand: a table, or a capture of the link. */
#ifndef TOOLS_LOG_FILE_H
#define TOOLS_LOG_FILE_H

#include "log/table.h"

#define LOG_MAX_LINES_BEFORE_DATA 1000

/* Lines that had one kind of trouble. */
typedef struct log_trouble {
    size_t count;
    size_t first_line;
    unicycle_error first_cause;
} log_trouble;

typedef enum log_form {
    LOG_FORM_UNKNOWN,
    LOG_FORM_TABLE,
    LOG_FORM_CAPTURE
} log_form;

/* Start from zeros and the table's first three fields. */
typedef struct log_file {
    const char *name;
    unicycle_text_reader *text;
    double size_bytes; /* 0 for a pipe */
    log_form form;
    log_table table;

    size_t rows;
    long double last_stamp;
    size_t untimed_rows;  /* old telemetry lines, whose time is the sum of their dt */
    log_trouble skipped;  /* lines that gave no row */
    log_trouble damaged;  /* rows with a cell that holds no number, and reads as NaN */
    log_trouble unusable; /* the best attempt at a header, if none was good */
    bool saw_numbers;
} log_file;

/* The stream stays the caller's. `name` starts each message. */
bool log_file_open(log_file *file, FILE *stream, const char *name, unicycle_error *error);
void log_file_close(log_file *file);

/* Whether the rows have no stamps or counter of their own, and a rate takes their place. */
bool log_file_is_spaced_by_rate(const log_file *file);

/* Each row has a finite stamp. What the header leaves unstated is in the file's own unit. A file
 * without any row is an error. */
unicycle_read_result log_file_next(log_file *file, log_row *row, unicycle_error *error);

#endif
