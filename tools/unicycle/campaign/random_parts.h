/* Real parts for a robot, drawn from the ranges that docs/sim.md lists. */
#ifndef TOOLS_UNICYCLE_CAMPAIGN_RANDOM_PARTS_H
#define TOOLS_UNICYCLE_CAMPAIGN_RANDOM_PARTS_H

#include "robot/robot.h"

/* The robot with its parts replaced by those of one seed. */
unicycle_robot random_parts_draw(const unicycle_robot *robot, uint32_t seed);

#endif
