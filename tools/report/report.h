/* Makes a self-contained HTML page of a log, in one pass and constant memory. */
#ifndef TOOLS_REPORT_REPORT_H
#define TOOLS_REPORT_REPORT_H

#include "log/input.h"
#include "robot/robot.h"
#include "support/output_file.h"

#include <cjson/cJSON.h>

typedef struct report_source {
    log_input log;
    const char *title;
    const unicycle_robot *robot; /* may be null */
} report_source;

/* Writes and commits `page`. Returns its figures and warnings, for the caller to delete, or null on
 * failure. The log reader's warnings also go to stderr. */
cJSON *report_write(const report_source *source, unicycle_output_file *page, unicycle_error *error);

#endif
