/* What the simulator can follow: the length of its step, and the robots that it refuses. */
#ifndef UNICYCLE_WORLD_STEP_LIMIT_H
#define UNICYCLE_WORLD_STEP_LIMIT_H

#include "world/physics.h"

/* The step that the robot's fastest part allows, at most `longest_us`. */
uint64_t unicycle_step_us(const unicycle_robot *robot, uint64_t longest_us);

/* Whether the mast carries its flywheel, and bends by less than 1 rad under the stall torque. */
bool unicycle_mast_holds(const unicycle_robot *robot);

/* The error names the part that cannot be simulated. */
bool unicycle_check_limits(const unicycle_robot *robot, unicycle_error *error);

#endif
