#include "calibrate/findings.h"

#include <math.h>
#include <string.h>

static void add_gap(imu_gaps *list, const char *what, const char *why) {
    snprintf(list->texts[list->count++], MAX_GAP_BYTES, "%s: %s", what, why);
}

imu_gaps findings_gaps(const imu_findings *imu, size_t index) {
    imu_gaps list = {0};
    if (isnan(imu->gyro_offset_radps[0])) {
        add_gap(&list, "gyro offset",
                imu->has_gyro ? "keep the robot still for 2 s, motors off"
                              : "the log has no gyro; record the raw stream");
    }
    char axes[] = "accelerometer offset and scale of x, y, z";
    char *end = strchr(axes, 'x');
    const char *first = end;
    for (size_t i = 0; i < 3; i++) {
        if (!imu->accel.determined[i]) {
            end += sprintf(end, "%s%c", end > first ? ", " : "", "xyz"[i]);
        }
    }
    if (end > first) {
        add_gap(&list, axes,
                imu->accel.poses_disagree ? "the still poses contradict each other"
                                          : "rest each axis up, then down, for 2 s");
    }
    if (index > 0 && !imu->rotation.determined) {
        add_gap(&list, "rotation to IMU 1", "tilt the robot about two axes while both IMUs run");
    }
    return list;
}
