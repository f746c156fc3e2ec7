/* Runs a log's raw samples through the controller's own estimator. */
#ifndef TOOLS_LOG_REPLAY_H
#define TOOLS_LOG_REPLAY_H

#include "log/columns.h"
#include "robot/robot.h"

#include <unicycle/euler.h>

typedef struct log_replay log_replay;

/* Null on failure. */
log_replay *log_replay_create(const unicycle_robot *robot, unicycle_error *error);
void log_replay_destroy(log_replay *replay);

/* Starts again as at power-up. */
void log_replay_restart(log_replay *replay);

/* Takes a row that has both encoders. Fails, and leaves `angles`, while no IMU delivers. */
bool log_replay_step(log_replay *replay, const log_row *row, unicycle_euler *angles);

#endif
