/* The fields of a telemetry line that the log format lacks, such as a builder's own. */
#ifndef TOOLS_UNICYCLE_MONITOR_EXTRAS_H
#define TOOLS_UNICYCLE_MONITOR_EXTRAS_H

#include <stdbool.h>
#include <stddef.h>

#define MAX_EXTRAS 64
#define MAX_EXTRA_NAME_LENGTH 40

/* Start from zeros. A name keeps its place once it has been seen. */
typedef struct extras {
    size_t count;
    char names[MAX_EXTRAS][MAX_EXTRA_NAME_LENGTH + 1]; /* printable ASCII, without a comma */
    double values[MAX_EXTRAS];                         /* in the last line; NaN if it had none */
    bool left_out;                                     /* some name was unfit, or one too many */
} extras;

/* Takes a line that telemetry_parse_line() has found whole. */
void extras_read(extras *fields, const char *line);

#endif
