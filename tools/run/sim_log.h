/* Writes the CSV log of a simulated run, in log format 1. */
#ifndef TOOLS_RUN_SIM_LOG_H
#define TOOLS_RUN_SIM_LOG_H

#include "scenario/scenario.h"

#include <stdio.h>
#include <unicycle/controller.h>

/* One tick. A NaN anywhere becomes an empty cell. */
typedef struct sim_log_tick {
    const unicycle_scenario *scenario; /* the time, the falls and the truth */
    const unicycle_inputs *inputs;
    const unicycle_outputs *outputs;
    const unicycle_state *state;
    const unicycle_policy *policy;
    float covariance[UNICYCLE_COVARIANCE_COUNT];
    bool has_battery; /* as the header was told */
} sim_log_tick;

/* The stream's owner checks for a failed write. */
void sim_log_header(FILE *stream, size_t imu_count, bool has_battery);
void sim_log_row(FILE *stream, size_t imu_count, const sim_log_tick *tick);

#endif
