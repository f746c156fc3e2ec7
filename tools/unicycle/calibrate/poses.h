/* Finds where one IMU lay still in a log, and what it read there. */
#ifndef TOOLS_UNICYCLE_CALIBRATE_POSES_H
#define TOOLS_UNICYCLE_CALIBRATE_POSES_H

#include "log/columns.h"

#define MAX_POSES 256

/* Sums over samples, of the accelerometer's axes and then the gyro's. */
typedef struct sample_sums {
    double count;
    double gyro_count;
    double seconds;
    double sum[6];
    double square_sum[6];
} sample_sums;

/* Start from all zeros. */
typedef struct pose_finder {
    sample_sums poses[MAX_POSES]; /* visits to one pose are merged */
    size_t pose_count;
    sample_sums still; /* of all poses */

    sample_sums block; /* the fraction of a second that is being filled */
    sample_sums run;   /* the blocks before it that agree */
    sample_sums first; /* the ends of that run, where the motion fades and begins */
    sample_sums last;
    size_t run_blocks;
} pose_finder;

void pose_finder_add(pose_finder *finder, const log_row *row, size_t imu);
void pose_finder_finish(pose_finder *finder);

/* Of a channel, 0 to 5. NaN without samples. */
double sample_mean(const sample_sums *sums, size_t channel);
double sample_variance(const sample_sums *sums, size_t channel);

#endif
