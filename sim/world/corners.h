/* Where the chassis meets the floor, if the robot file gives its rest angles.
 *
 * The chassis has four corners, level with the highest of its centre and the flywheel's. They are
 * placed so that two of them and the wheel carry the robot at each rest angle. */
#ifndef UNICYCLE_WORLD_CORNERS_H
#define UNICYCLE_WORLD_CORNERS_H

#include "world/physics.h"

#include <math.h>

#define CORNERS 4

/* Of plastic or metal on a smooth floor. */
#define CORNER_FRICTION 0.4

static inline bool has_corners(const unicycle_robot *robot) {
    return robot->rest_rad[UNICYCLE_ROLL] > 0.0;
}

/* From the axle. */
static inline vec3 corner_m(const unicycle_robot *robot, size_t corner) {
    const double height_m =
        fmax(fmax(robot->chassis_above_axle_m, robot->wheels[UNICYCLE_REACTION].above_axle_m), 0.0);
    const double pitch_rad = robot->rest_rad[UNICYCLE_PITCH];
    const double ahead_m = (robot->wheel_radius_m + height_m * cos(pitch_rad)) / sin(pitch_rad);
    const double aside_m = (robot->wheel_radius_m + height_m) / tan(robot->rest_rad[UNICYCLE_ROLL]);
    return (vec3){corner & 1 ? -ahead_m : ahead_m, corner & 2 ? -aside_m : aside_m, height_m};
}

/* How far the lowest corner is from the floor, as an angle about the tyre's contact. */
static inline double corner_clearance_rad(const unicycle_robot *robot, vec3 up) {
    const vec3 corner = corner_m(robot, 0);
    const double height_m = robot->wheel_radius_m * hypot(up.x, up.z) + corner.z * up.z -
                            corner.x * fabs(up.x) - corner.y * fabs(up.y);
    return height_m / (robot->wheel_radius_m + corner.z);
}

#endif
