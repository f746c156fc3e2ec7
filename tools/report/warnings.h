/* Says in plain words what is wrong in a log. */
#ifndef TOOLS_REPORT_WARNINGS_H
#define TOOLS_REPORT_WARNINGS_H

#include "report/events.h"
#include "report/log_stats.h"

#include <cjson/cJSON.h>

/* An array of sentences about the robot, the gravest first. */
cJSON *warnings_about_robot(const log_stats *sums, const event_finder *events);

#endif
