/* Splits the lines of a table into cells. */
#ifndef TOOLS_LOG_CELLS_H
#define TOOLS_LOG_CELLS_H

#include "support/text_reader.h"

#include <csv.h>

#define LOG_MAX_CELLS 2048

/* As a delimiter, this stands for any run of the signs that part labels and their values. */
#define LOG_LABELLED '='

typedef struct log_cell {
    const char *text; /* without quotes and outer blanks, and not terminated */
    size_t length;
} log_cell;

typedef struct log_cells {
    log_cell cells[LOG_MAX_CELLS];
    size_t count;
    bool overflowed; /* there were more cells, or more text, than fit */
    bool open;       /* a quoted cell goes on in the next line */
    bool quoted;     /* some cell had quotes, so it may hold the delimiter */

    struct csv_parser parser;
    size_t used;
    char unquoted[UNICYCLE_MAX_LINE_BYTES];
} log_cells;

void log_cells_init(log_cells *cells);
void log_cells_free(log_cells *cells);

/* Starts a row, or goes on with an open one. The cells last as long as the line does. */
void log_cells_split(log_cells *cells, const unicycle_text_line *line, char delimiter);

/* Gives up an open row. */
void log_cells_abandon(log_cells *cells);

/* With a decimal point or a decimal comma. */
bool log_cell_is_number(log_cell cell);

#endif
