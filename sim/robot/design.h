/* The linear models of a robot file. */
#ifndef UNICYCLE_ROBOT_DESIGN_H
#define UNICYCLE_ROBOT_DESIGN_H

#include "robot/robot.h"

#include <unicycle/model.h>

/* "roll" or "pitch". */
const char *unicycle_robot_axis_name(size_t axis);

/* The linear model of one axis, with a braking or a torque drive. */
bool unicycle_robot_model(const unicycle_robot *robot, size_t axis, unicycle_model *model,
                          unicycle_error *error);

/* The mean of the IMUs' latencies. */
double unicycle_robot_latency_s(const unicycle_robot *robot);

#endif
