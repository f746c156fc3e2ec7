/* The --report of a simulated run, which is made from the run's log. */
#ifndef TOOLS_REPORT_RUN_REPORT_H
#define TOOLS_REPORT_RUN_REPORT_H

#include "robot/robot.h"
#include "support/output_file.h"

#include <limits.h>

/* Start from zeros. Without a path, none of the calls does anything. */
typedef struct run_report {
    unicycle_output_file page;
    char log_path[PATH_MAX];
    bool log_is_scratch;
} run_report;

/* Opens the page before the run. If `log` is not open, it opens that too, as a scratch file. */
bool run_report_open(run_report *report, const char *path, unicycle_output_file *log,
                     unicycle_error *error);

/* Writes the page, once the log has been committed. */
bool run_report_commit(run_report *report, const unicycle_robot *robot, unicycle_error *error);

/* Removes the scratch log, and the page unless it was committed. */
void run_report_close(run_report *report);

#endif
