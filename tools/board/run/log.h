/* A row of the run's log, from what can be seen outside the firmware. */
#ifndef TOOLS_BOARD_RUN_LOG_H
#define TOOLS_BOARD_RUN_LOG_H

#include "log/columns.h"
#include "parts/board.h"
#include "scenario/scenario.h"

#include <stdio.h>

/* Estimates and learning are those of the latest telemetry, duties those on the pins, and sensors
 * what the parts hold. What none of these tells is left empty. */
void board_log_row(FILE *stream, const board *robot, const unicycle_scenario *scenario,
                   const log_row *telemetry);

#endif
