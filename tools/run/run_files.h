/* The files that a simulated run writes. Its report is made from its log. */
#ifndef TOOLS_RUN_RUN_FILES_H
#define TOOLS_RUN_RUN_FILES_H

#include "run/run_request.h"
#include "support/output_file.h"

#include <limits.h>

/* Starts from zeros. A file that is not needed has no stream. */
typedef struct run_files {
    unicycle_output_file settings;
    unicycle_output_file flash;
    unicycle_output_file log;
    unicycle_output_file capture;
    unicycle_output_file report;
    char log_path[PATH_MAX]; /* for the report to read */
    bool log_is_scratch;
} run_files;

/* Opens them all before the run, so that a bad path costs no time. */
bool run_files_open(run_files *files, const run_paths *paths, unicycle_error *error);

/* Puts the log, the capture and the report in place. The others are the caller's to commit. */
bool run_files_commit_records(run_files *files, const unicycle_robot *robot, unicycle_error *error);

/* Removes whatever was not committed, and a scratch log. */
void run_files_close(run_files *files);

#endif
