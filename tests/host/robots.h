/* The example robots with ideal parts, from tests/release/robots. */
#ifndef TESTS_HOST_ROBOTS_H
#define TESTS_HOST_ROBOTS_H

#include "robot/robot.h"

enum {
    NUCLEO,
    WHEELBOT,
    MINI,
    EXAMPLE_ROBOTS
};

extern const char *const example_robot_names[EXAMPLE_ROBOTS];

/* The path lasts until the next call. */
const char *example_robot_path(const char *name);

/* Both fail the test if the file cannot be read. */
unicycle_robot example_robot_named(const char *name);
unicycle_robot example_robot(size_t index);

/* The same with `drive = torque` on both wheels. */
unicycle_robot torque_driven_robot(size_t index);

#endif
