/* What `unicycle calibrate` finds in a log, and how it tells it. */
#ifndef TOOLS_UNICYCLE_CALIBRATE_FINDINGS_H
#define TOOLS_UNICYCLE_CALIBRATE_FINDINGS_H

#include "calibrate/rotation_fit.h"
#include "robot/robot.h"

typedef struct imu_findings {
    bool present;
    bool has_gyro;
    size_t still_poses;
    double still_s;
    double gyro_offset_radps[3]; /* NaN if undetermined */
    accel_fit accel;
    rotation_fit rotation; /* not for IMU 1 */
} imu_findings;

typedef struct log_findings {
    const unicycle_robot *robot; /* or null */
    size_t rows;
    imu_findings imus[UNICYCLE_MAX_IMUS];
} log_findings;

enum {
    MAX_GAPS = 3,
    MAX_GAP_BYTES = 160
};

/* What the log cannot determine about one IMU, and what would help. */
typedef struct imu_gaps {
    size_t count;
    char texts[MAX_GAPS][MAX_GAP_BYTES];
} imu_gaps;

imu_gaps findings_gaps(const imu_findings *imu, size_t index);

/* Prints robot-file lines to stdout, with everything else as comments. */
void findings_print(const log_findings *findings);

bool findings_print_json(const log_findings *findings, unicycle_error *error);

#endif
