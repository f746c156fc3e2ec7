/* Reads a log that is a table: a header of column names, and rows of numbers. */
#ifndef TOOLS_LOG_TABLE_H
#define TOOLS_LOG_TABLE_H

#include "log/cells.h"
#include "log/columns.h"

/* What a line turned out to be. From LOG_LINE_DAMAGED on, a cause comes with it. */
typedef enum log_line_kind {
    LOG_LINE_ROW,
    LOG_LINE_HEADER,
    LOG_LINE_NOTHING,
    LOG_LINE_DAMAGED, /* a row, less the cells that hold no number */
    LOG_LINE_SKIPPED,
    LOG_LINE_FATAL
} log_line_kind;

typedef struct log_header {
    char delimiter;
    log_field fields[LOG_MAX_CELLS];
    size_t width;  /* cells, up to the last that has a name */
    size_t needed; /* cells, up to the last known column */
    bool has[LOG_COLUMNS];
} log_header;

typedef struct log_table {
    log_cells cells;
    log_header header;
    size_t open_since; /* the line where the current row began */
    bool saw_decimal_point;
    bool saw_decimal_comma;
} log_table;

/* Adopts the line if it is a header. LOG_LINE_SKIPPED is a header that lacks the time. */
log_line_kind log_table_read_header(log_table *table, const unicycle_text_line *line,
                                    unicycle_error *cause);

log_line_kind log_table_read_row(log_table *table, const unicycle_text_line *line, log_row *row,
                                 unicycle_error *cause);

#endif
