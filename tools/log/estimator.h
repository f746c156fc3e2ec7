/* Estimates the tilt at each row of a log. */
#ifndef TOOLS_LOG_ESTIMATOR_H
#define TOOLS_LOG_ESTIMATOR_H

#include "log/columns.h"
#include "robot/robot.h"

#include <unicycle/euler.h>

typedef enum log_method {
    LOG_METHOD_DEFAULT,
    LOG_METHOD_COMPLEMENTARY,
    LOG_METHOD_ACCEL
} log_method;

/* What gave a row's estimate. */
typedef enum log_source {
    LOG_SOURCE_CONTROLLER, /* the default method, given a robot and a row with encoders */
    LOG_SOURCE_FILTER,
    LOG_SOURCE_ACCEL, /* by choice, or for want of a gyro */
    LOG_SOURCE_HELD,  /* the row has no usable sample, and the last estimate stands */
    LOG_SOURCE_NONE,  /* the same, before any estimate: the angles and `up` are NaN */
    LOG_SOURCES
} log_source;

typedef struct log_tilt {
    unicycle_euler angles_rad;
    float up[3];
    log_source source;
} log_tilt;

typedef struct log_estimator log_estimator;

/* `imu` is 1 to UNICYCLE_MAX_IMUS for that IMU alone, or 0 to fuse all of the robot's. Without a
 * robot, the body frame is the IMU's own and 0 stands for 1. Null on failure. */
log_estimator *log_estimator_create(log_method method, const unicycle_robot *robot, size_t imu,
                                    unicycle_error *error);
void log_estimator_destroy(log_estimator *estimator);

/* Takes every row of a log in turn. */
log_tilt log_estimator_step(log_estimator *estimator, const log_row *row);

#endif
