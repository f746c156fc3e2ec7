/* Records rows as CSV. The file is a whole table after every row. */
#ifndef TOOLS_UNICYCLE_MONITOR_RECORDER_H
#define TOOLS_UNICYCLE_MONITOR_RECORDER_H

#include "log/columns.h"
#include "monitor/extras.h"
#include "support/error.h"

#include <stdio.h>

/* A field is a column of the log format or, from LOG_COLUMNS on, an extra. */
#define RECORDER_FIELDS (LOG_COLUMNS + MAX_EXTRAS)

/* Start from zeros. */
typedef struct recorder {
    const char *path;
    FILE *stream;
    size_t width;
    size_t fields[RECORDER_FIELDS]; /* of each column in the file */
    bool has[RECORDER_FIELDS];
    extras added;
} recorder;

/* Refuses a file that holds anything. */
bool recorder_open(recorder *recording, const char *path, unicycle_error *error);

/* `row` was parsed from `line`. A field that is new becomes a new last column. */
bool recorder_add(recorder *recording, const log_row *row, const char *line, unicycle_error *error);

/* Removes the file if it never got a row. Harmless if it is not open. */
void recorder_close(recorder *recording);

#endif
