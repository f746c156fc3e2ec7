/* Fits the rotation between two IMUs on one rigid body. */
#ifndef TOOLS_UNICYCLE_CALIBRATE_ROTATION_FIT_H
#define TOOLS_UNICYCLE_CALIBRATE_ROTATION_FIT_H

#include "calibrate/accel_fit.h"
#include "support/rotation.h"

/* Sums over pairs of readings: IMU 1's x, y and z, then the other's. */
typedef struct pair_sums {
    double count;
    double sum[6];
    double product_sum[6][6];
} pair_sums;

/* Start from all zeros. */
typedef struct imu_pair {
    pair_sums accels;
    pair_sums gyros;
} imu_pair;

typedef struct rotation_fit {
    bool determined;
    unicycle_rotation to_imu1; /* takes the other IMU's readings to IMU 1's frame */
    double error_deg;          /* one standard deviation, about the least certain axis */
    bool from_gyros;
} rotation_fit;

void imu_pair_add(imu_pair *pair, const log_row *row, size_t imu);

/* Uses the gyros or the accelerometers, whichever give the smaller error. */
rotation_fit rotation_fit_pair(const imu_pair *pair, const accel_fit *imu1, const accel_fit *other);

#endif
