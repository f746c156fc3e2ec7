#include "robots.h"

#include "check.h"

#include <limits.h>
#include <stdlib.h>

const char *const example_robot_names[EXAMPLE_ROBOTS] = {"nucleo", "wheelbot", "mini"};

const char *example_robot_path(const char *name) {
    static char path[PATH_MAX];
    const char *folder = getenv("UNICYCLE_ROBOTS_DIR");
    snprintf(path, sizeof path, "%s/%s.ini", folder ? folder : "tests/release/robots", name);
    return path;
}

unicycle_robot example_robot_named(const char *name) {
    unicycle_robot robot;
    unicycle_error error;
    if (!unicycle_robot_read(example_robot_path(name), &robot, &error)) {
        fail_msg("%s", error.text);
    }
    return robot;
}

unicycle_robot example_robot(size_t index) {
    return example_robot_named(example_robot_names[index]);
}

unicycle_robot torque_driven_robot(size_t index) {
    unicycle_robot robot = example_robot(index);
    robot.wheels[UNICYCLE_REACTION].drive = UNICYCLE_DRIVE_TORQUE;
    robot.wheels[UNICYCLE_ROLLING].drive = UNICYCLE_DRIVE_TORQUE;
    return robot;
}
