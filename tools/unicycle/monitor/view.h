/* What the live page shows: the link's state, the robot's status and the latest rows. */
#ifndef TOOLS_UNICYCLE_MONITOR_VIEW_H
#define TOOLS_UNICYCLE_MONITOR_VIEW_H

#include "report/signals.h"

#include <cjson/cJSON.h>

#define VIEW_SAMPLES 1024

#define MAX_FACTS 64

/* A line of the console's `status`. Telemetry carries a few of them too. */
typedef struct fact {
    char name[32];
    char value[256];
} fact;

typedef struct view {
    const char *address;
    const unicycle_robot *robot; /* may be null */
    const char *recording;       /* "off", "on" or "failed" */
    bool connected;
    unicycle_error trouble; /* why it is not */
    uint64_t rows;
    uint64_t skipped_lines;
    uint64_t sessions; /* connections and reboots, after each of which its values may differ */

    fact facts[MAX_FACTS]; /* those of further names are left out */
    size_t fact_count;
    uint64_t armed_told_us; /* when the robot last said whether it is armed; 0 for never */
    uint64_t reply_us;      /* when a status last got as far as the odometry */
    uint64_t row_us;        /* when the last row came */

    signal_source source;
    double samples[VIEW_SAMPLES][SIGNALS]; /* row n is at n % VIEW_SAMPLES */
} view;

/* `seen` starts from zeros. */
void view_init(view *seen, const char *address, const unicycle_robot *robot);

/* Forgets what the robot has said of itself. */
void view_begin_session(view *seen);

/* As `status` words it; empty while unknown. */
const char *view_fact(const view *seen, const char *name);

/* Takes a row that has a time. */
void view_add_row(view *seen, const log_row *row, uint64_t now_us);
void view_add_reply(view *seen, const char *line, uint64_t now_us);

/* With the rows from number `from` on, as far as they are still kept. */
cJSON *view_json(const view *seen, uint64_t from, uint64_t now_us);

#endif
