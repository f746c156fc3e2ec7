/* Which cell of a table's rows holds what. */
#ifndef TOOLS_LOG_HEADER_H
#define TOOLS_LOG_HEADER_H

#include "log/cells.h"
#include "log/columns.h"
#include "log/name_parts.h"

#define LOG_NO_CELL LOG_MAX_CELLS

typedef struct log_header {
    char delimiter;
    log_field fields[LOG_MAX_CELLS];
    size_t width;  /* cells, up to the last that has a name */
    size_t needed; /* cells, up to the last known column */
    bool has[LOG_COLUMNS];

    /* The unit is for the data to tell, and the fields' scales hold only a sign. */
    bool unstated[LOG_QUANTITIES];
    /* The header is in the project's own names, so a doubt about the rest is no reason to refuse.
     */
    bool own_names;
    bool rivals[LOG_QUANTITIES]; /* another vector's names were as good */
    bool counts;                 /* the time is a count of samples */
    bool ticks;                  /* the time is in a sensor's ticks */
    size_t fraction_cell;        /* holds the time's nanoseconds */
    size_t instance_cell;        /* tells interleaved sensors apart */
    char tag[8];                 /* if not empty, only the lines that start with it are rows */
} log_header;

/* What is known besides the names. */
typedef struct log_header_hints {
    log_quantity file_sensor; /* for columns named x, y and z */
    bool has_rate;            /* a counter will do for a time */
} log_header_hints;

/* The first column of a quantity. */
size_t log_quantity_column(log_quantity quantity);

void log_header_clear(log_header *header, char delimiter);

/* Whether the name could be one of a header's. */
bool log_header_knows(log_cell name);

/* Maps the project's own names, and then looks among the others for what is still missing. */
bool log_header_recognise(log_header *header, const log_cells *names, log_header_hints hints,
                          unicycle_error *cause);

/* Makes `cell` the only one that holds `column`. LOG_NO_CELL leaves the column out. */
void log_header_assign(log_header *header, size_t cell, size_t column, double scale);

/* The cell that holds a column, or LOG_NO_CELL. */
size_t log_header_cell(const log_header *header, size_t column);

/* Fails if a vector lacks an axis. */
bool log_header_is_whole(const log_header *header, unicycle_error *cause);

#endif
