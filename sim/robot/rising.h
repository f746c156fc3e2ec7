/* Whether a robot can get up from the floor, by the planar, nonlinear model of each axis.
 * docs/standing-up.md gives the equations. */
#ifndef UNICYCLE_ROBOT_RISING_H
#define UNICYCLE_ROBOT_RISING_H

#include "robot/robot.h"

/* A chassis whose file gives no rest angles is taken to meet the floor at this roll or pitch. */
#define UNICYCLE_USUAL_REST_RAD 1.0

/* The largest angle, up to a right one, from which full torque brings the axis upright. */
double unicycle_robot_largest_rest_rad(const unicycle_robot *robot, size_t axis);

#endif
