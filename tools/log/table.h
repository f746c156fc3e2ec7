/* Reads a log that is a table: a header of column names, and rows of numbers. */
#ifndef TOOLS_LOG_TABLE_H
#define TOOLS_LOG_TABLE_H

#include "log/column_list.h"

#define LOG_MAX_NAMES_TRIED 200000
#define LOG_MAX_UNKNOWN_NAMES 32
#define LOG_SHOWN_NAME_BYTES 128

/* What a line turned out to be. From LOG_LINE_DAMAGED on, a cause comes with it. */
typedef enum log_line_kind {
    LOG_LINE_ROW,
    LOG_LINE_HEADER,
    LOG_LINE_NOTHING,
    LOG_LINE_DAMAGED, /* a row, less the cells that hold no number */
    LOG_LINE_SKIPPED,
    LOG_LINE_FATAL
} log_line_kind;

/* What is kept of the header's text, for messages. */
typedef struct log_table_names {
    char of[LOG_QUANTITIES][LOG_SHOWN_NAME_BYTES]; /* the time's, and each sensor's x */
    char unknown[LOG_MAX_UNKNOWN_NAMES][LOG_SHOWN_NAME_BYTES];
    size_t unknown_count;
    unicycle_error advice; /* the columns, and a --columns to start from */
} log_table_names;

/* Start from zeros, log_cells_init() on both sets of cells, and the first three fields. */
typedef struct log_table {
    log_column_list listed;
    log_quantity file_sensor;
    double given_rate_hz; /* takes the place of any time; 0 for none */

    double title_rate_hz; /* from a line such as "// Sample rate: 50.0Hz" */
    log_cells cells;
    log_header header;
    log_table_names names;

    /* The last line of words, which may be the upper half of a header. */
    char above[UNICYCLE_MAX_LINE_BYTES + 1];
    log_cells above_cells;
    char joined[2 * UNICYCLE_MAX_LINE_BYTES];

    size_t names_tried; /* in the search for the first header */
    size_t rows;
    size_t open_since; /* the line where the current row began */
    bool saw_decimal_point;
    bool saw_decimal_comma;
    bool saw_clock_time; /* such as 12:00:00.5, which needs no unit */
    char instance[LOG_SHOWN_NAME_BYTES];
    size_t other_instance_rows;
} log_table;

/* From --rate or else the title; 0 if neither gives one. */
double log_table_rate_hz(const log_table *table);

/* Adopts the line if it is a header, or the lower half of one. LOG_LINE_SKIPPED is a header that
 * lacks something. */
log_line_kind log_table_read_header(log_table *table, const unicycle_text_line *line,
                                    unicycle_error *cause);

/* Makes a header for a line that is a row, from its own labels or from --columns. LOG_LINE_SKIPPED
 * is a row of numbers that neither explains. */
log_line_kind log_table_start_without_header(log_table *table, const unicycle_text_line *line,
                                             unicycle_error *cause);

log_line_kind log_table_read_row(log_table *table, const unicycle_text_line *line, log_row *row,
                                 unicycle_error *cause);

#endif
