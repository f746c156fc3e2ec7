/* What the pages plot: some of a row's columns, and values worked out from them. */
#ifndef TOOLS_REPORT_SIGNALS_H
#define TOOLS_REPORT_SIGNALS_H

#include "log/body_imu.h"
#include "robot/robot.h"

/* Indices that carry on from enum log_column. Each stands for a pair, roll's axis first. */
enum {
    SIGNAL_COUNT_RATE = LOG_COLUMNS, /* for a log with encoder counts and no wheel speeds */
    SIGNAL_FUSED_ANGLE = SIGNAL_COUNT_RATE + UNICYCLE_AXES,
    SIGNAL_IMU_ANGLES = SIGNAL_FUSED_ANGLE + UNICYCLE_AXES,
    SIGNALS = SIGNAL_IMU_ANGLES + UNICYCLE_MAX_IMUS * UNICYCLE_AXES
};

typedef struct signal_row {
    double values[SIGNALS];                  /* NaN where the row has none */
    log_body_sample imus[UNICYCLE_MAX_IMUS]; /* in the body frame, if the robot is known */
} signal_row;

typedef struct signal_source {
    bool fuses;
    log_body_imu fused;
    log_body_imu singles[UNICYCLE_MAX_IMUS];
    log_row before;
    double unwrapped_roll_rad;
} signal_source;

/* Without a robot, each IMU stays in its own frame and none are fused. */
void signal_source_init(signal_source *source, const unicycle_robot *robot);

/* Takes every row in turn, with its `step_s`. */
void signal_source_step(signal_source *source, const log_row *row, signal_row *signals);

/* Keeps the roll from jumping by a turn where it passes 180 degrees, as a z-down sensor's does all
 * the time, and keeps the other rolls beside it. Call it once the row has its estimate. */
void signal_source_unwrap(signal_source *source, signal_row *signals);

/* The same angle, within half a turn of zero. */
double signal_wrap(double angle_rad);

/* The name that pages/panels.js knows it by, or null if it is not plotted. */
const char *signal_name(size_t signal);

#endif
