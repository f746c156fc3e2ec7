/* A progress bar on stderr. It shows only on a terminal, and only once the work has taken a while.
 */
#ifndef TOOLS_COMMON_PROGRESS_H
#define TOOLS_COMMON_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct progress_bar {
    const char *label; /* not copied */
    bool on_terminal;
    bool drawn;
    uint64_t start_us;
    uint64_t next_draw_us;
} progress_bar;

progress_bar progress_start(const char *label);

/* `done` runs from 0 to 1. Cheap enough to call for every row or tick. */
void progress_update(progress_bar *bar, double done);

/* Wipes the bar, to end it or to make room for a message. The next update brings it back. */
void progress_clear(progress_bar *bar);

#endif
