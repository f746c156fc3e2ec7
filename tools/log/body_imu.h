/* Makes one IMU in the body frame of the IMUs in a row. */
#ifndef TOOLS_LOG_BODY_IMU_H
#define TOOLS_LOG_BODY_IMU_H

#include "log/columns.h"

#include <unicycle/config.h>

typedef struct log_body_imu {
    unicycle_config config;           /* for its mounts and calibration */
    bool chosen[UNICYCLE_MAX_IMUS];   /* the IMUs to use */
    float weights[UNICYCLE_MAX_IMUS]; /* of their accelerometers, when a row has them all */
} log_body_imu;

typedef struct log_body_sample {
    bool has_accel;
    bool has_gyro;
    bool gyro_clipped;
    float accel_mps2[3];
    float gyro_radps[3];
} log_body_sample;

/* Uses only this IMU, counted from 0. */
log_body_imu log_body_imu_single(const unicycle_config *config, size_t imu);

/* Uses all of the config's IMUs, with the fusion weights that leave the shortest lever arm. */
log_body_imu log_body_imu_fused(const unicycle_config *config);

/* When the row lacks some of the IMUs, the rest are averaged. */
log_body_sample log_body_imu_sample(const log_body_imu *body, const log_row *row);

#endif
