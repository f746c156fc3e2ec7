/* Goes through a whole log for a command, with a progress bar and the warnings. */
#ifndef TOOLS_LOG_SCAN_H
#define TOOLS_LOG_SCAN_H

#include "log/reader.h"
#include "robot/robot.h"

typedef void log_visitor(void *context, const log_row *row);

/* As log_open(), but refuses a log without accelerations. */
log_reader *log_open_for_imus(const log_input *input, unicycle_error *error);

bool log_scan(log_reader *reader, log_visitor *visit, void *context, unicycle_error *error);

/* For the commands that do not mark gaps themselves. */
void log_warn_of_gaps(const log_reader *reader);

/* Fails if the rows so far have an IMU that the robot lacks. `robot` may be null. */
bool log_fits_robot(const log_reader *reader, const unicycle_robot *robot, unicycle_error *error);

#endif
