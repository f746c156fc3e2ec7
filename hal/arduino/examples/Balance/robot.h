/* The controller for the robot of robot_config.h, which only a C compiler can read. */
#ifndef ROBOT_H
#define ROBOT_H

#include <unicycle/controller.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Set by robot_start(). */
extern float robot_period_s;

unicycle_status robot_start(unicycle_controller **controller);

#ifdef __cplusplus
}
#endif

#endif
