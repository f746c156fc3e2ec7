/* Fits an accelerometer's offsets and scales so that every still pose reads 1 g. */
#ifndef TOOLS_UNICYCLE_CALIBRATE_ACCEL_FIT_H
#define TOOLS_UNICYCLE_CALIBRATE_ACCEL_FIT_H

#include "calibrate/poses.h"

/* true = (reading - offset) * scale */
typedef struct accel_fit {
    double offset_mps2[3];
    double scale[3];
    bool determined[3];
    bool poses_disagree; /* no offsets and scales explain them */
} accel_fit;

/* An axis that the poses do not determine keeps its values from `known`. */
accel_fit accel_fit_poses(const pose_finder *finder, const accel_fit *known);

#endif
