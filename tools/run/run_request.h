/* What `unicycle sim` and unicycle-board are both asked to do. */
#ifndef TOOLS_RUN_RUN_REQUEST_H
#define TOOLS_RUN_RUN_REQUEST_H

#include "rig.h"

/* A path is null if it was not given, or if the program has no use for it. */
typedef struct run_paths {
    /* Read. */
    const char *robot;
    const char *design;
    const char *firmware;
    const char *load;

    /* Written. */
    const char *save;
    const char *log;
    const char *report;
    const char *capture;
    const char *flash;
} run_paths;

typedef struct run_request {
    run_paths paths;
    bool from_zero;
    bool has_learn;
    bool learn;
    bool json;
    unicycle_rig_options rig;
    unicycle_plan plan;
} run_request;

/* The group's target is a run_request. Its plan and its rig have groups of their own. */
extern const unicycle_option run_options[];

unicycle_option_setter run_set_start; /* bool: true for "zero", false for "design" */

#endif
