/* Calibrates each IMU's samples, judges its health, and makes one IMU of those that deliver. */
#ifndef UNICYCLE_IMU_ARRAY_H
#define UNICYCLE_IMU_ARRAY_H

#include "../math/vec3.h"

#include <unicycle/config.h>
#include <unicycle/state.h>
#include <unicycle/status.h>

/* What is kept for each IMU. */
typedef struct unicycle_imu_channel {
    unicycle_imu_mount mount;
    float fusion_weight; /* of its accelerometer, while all IMUs deliver */
    float weight;        /* the same, now */
    float share;         /* in the mean of the gyros; 0 unless it is in use */
    vec3 accel_mps2;     /* of the last good sample, calibrated and in the body frame */
    vec3 gyro_radps;
    float age_s;          /* of that sample */
    float timeout_s;      /* with a greater age it is not used; negative while it is left out */
    uint32_t seen_us;     /* the low bits of the time of the last sample, good or bad */
    uint32_t fingerprint; /* of the last good sample's readings */
    vec3 gyro_sum_radps;  /* raw readings, for the gyro calibration */
    uint32_t gyro_samples;
} unicycle_imu_channel;

typedef struct unicycle_imu_array {
    float timeout_s; /* of an IMU that is not left out */

    /* The one IMU. All zeros if none delivers. */
    vec3 accel_mps2;
    vec3 gyro_radps;
    vec3 position_m; /* from the axle */
    float age_s;

    uint32_t in_use; /* bit i: IMU i delivers, and is not left out */
    uint32_t fresh;  /* bit i: it gave a good sample in this tick, left out or not */
    bool changed;    /* `in_use` did, in this tick */
    bool doubtful;   /* a sample was left out in this tick, or one in use is overdue */
} unicycle_imu_array;

unicycle_status unicycle_imu_array_init(unicycle_imu_array *array, unicycle_imu_channel *channels,
                                        const unicycle_config *config);

/* An IMU that is left out is still read, but is no part of the one IMU. */
static inline void unicycle_imu_array_leave_out(const unicycle_imu_array *array,
                                                unicycle_imu_channel *channel, bool out) {
    channel->timeout_s = out ? -1.0f : array->timeout_s;
}

static inline bool unicycle_imu_is_left_out(const unicycle_imu_channel *channel) {
    return channel->timeout_s < 0.0f;
}

/* Reads `state->dt_s`, and counts bad samples and dropouts in `state->counters`. */
void unicycle_imu_array_step(unicycle_imu_array *array, unicycle_imu_channel *channels,
                             size_t count, const unicycle_imu_calibration *calibrations,
                             const unicycle_inputs *inputs, unicycle_state *state);

#endif
