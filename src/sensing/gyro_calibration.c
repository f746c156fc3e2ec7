#include "gyro_calibration.h"

#include "sensing_tuning.h"

#include <math.h>

static void start_second(unicycle_gyro_calibration *calibration, unicycle_imu_channel *channels,
                         size_t count) {
    calibration->stillness = (unicycle_stillness){0};
    calibration->watching = true;
    for (size_t i = 0; i < count; i++) {
        channels[i].gyro_sum_radps = (vec3){0};
        channels[i].gyro_samples = 0;
    }
}

static void sum_fresh_samples(uint32_t fresh, unicycle_imu_channel *channels, size_t count,
                              const unicycle_inputs *inputs) {
    for (size_t i = 0; i < count; i++) {
        if ((fresh >> i & 1u) != 0) {
            channels[i].gyro_sum_radps =
                vec3_add(channels[i].gyro_sum_radps, vec3_load(inputs->imus[i].gyro_radps));
            channels[i].gyro_samples++;
        }
    }
}

/* Makes the channel's mean over the second come out as `mean_radps`, in the body frame. */
static void store_offset(unicycle_imu_channel *channel, vec3 mean_radps,
                         unicycle_imu_calibration *offset) {
    const unicycle_imu_mount *mount = &channel->mount;
    vec3 radps = vec3_scale(1.0f / (float)channel->gyro_samples, channel->gyro_sum_radps);
    radps = vec3_add_scaled(radps, -mean_radps.x, vec3_load(mount->rotation[0]));
    radps = vec3_add_scaled(radps, -mean_radps.y, vec3_load(mount->rotation[1]));
    radps = vec3_add_scaled(radps, -mean_radps.z, vec3_load(mount->rotation[2]));
    vec3_store(offset->gyro_offset_radps, radps);
    channel->gyro_radps = mean_radps; /* the held sample still has the old offset */
}

static void store_first_offsets(const unicycle_imu_array *array, unicycle_imu_channel *channels,
                                size_t count, unicycle_imu_calibration *offsets) {
    for (size_t i = 0; i < count; i++) {
        const bool measured = (array->in_use >> i & 1u) != 0 && channels[i].gyro_samples > 0;
        if (measured) {
            store_offset(&channels[i], (vec3){0}, &offsets[i]);
        }
        unicycle_imu_array_leave_out(array, &channels[i], !measured);
    }
}

/* A latecomer is made to agree with the others, whose common bias the tilt filter knows. */
static void admit_latecomers(const unicycle_imu_array *array, unicycle_imu_channel *channels,
                             size_t count, vec3 mean_radps, unicycle_imu_calibration *offsets) {
    for (size_t i = 0; i < count; i++) {
        unicycle_imu_channel *channel = &channels[i];
        if (unicycle_imu_is_left_out(channel) && channel->gyro_samples >= MIN_OFFSET_SAMPLES) {
            store_offset(channel, mean_radps, &offsets[i]);
            unicycle_imu_array_leave_out(array, channel, false);
        }
    }
}

static void set_bias(unicycle_tilt *tilt, vec3 bias_radps) {
    const float bias[3] = {bias_radps.x, bias_radps.y, bias_radps.z};
    (void)unicycle_tilt_set_bias(tilt, bias); /* a still gyro's mean is in range */
}

/* The weight of one more second in the bias about the vertical. */
static float count_still_second(unicycle_gyro_calibration *calibration) {
    if (calibration->still_seconds < MAX_STILL_SECONDS) {
        calibration->still_seconds++;
    }
    return 1.0f / (float)calibration->still_seconds;
}

/* The accelerometers vouch that the robot did not tilt. Nothing vouches that it did not turn, so
 * about the vertical one second counts no more than each before it. */
static void refine_bias(unicycle_gyro_calibration *calibration, unicycle_tilt *tilt) {
    const vec3 mean = calibration->stillness.mean_gyro_radps;
    const vec3 change = vec3_sub(mean, vec3_load(tilt->gyro_bias_radps));
    if (!vec3_shorter(mean, MAX_BIAS_RADPS)) {
        return;
    }
    const vec3 up = vec3_load(tilt->up);
    const float held_back = 1.0f - count_still_second(calibration);
    set_bias(tilt, vec3_add_scaled(mean, -held_back * vec3_dot(change, up), up));
}

void unicycle_gyro_calibration_restart(unicycle_gyro_calibration *calibration,
                                       const unicycle_imu_array *array,
                                       unicycle_imu_channel *channels, size_t count) {
    *calibration = (unicycle_gyro_calibration){0};
    for (size_t i = 0; i < count; i++) {
        unicycle_imu_array_leave_out(array, &channels[i], false);
    }
}

void unicycle_gyro_calibration_step(unicycle_gyro_calibration *calibration,
                                    const unicycle_imu_array *array, unicycle_imu_channel *channels,
                                    size_t count, const unicycle_inputs *inputs, float dt_s,
                                    unicycle_imu_calibration *offsets, unicycle_tilt *tilt) {
    const bool only_latecomers =
        calibration->still_seconds > 0 && array->in_use == 0 && array->fresh != 0;
    if (only_latecomers) {
        unicycle_gyro_calibration_restart(calibration, array, channels, count);
    }
    /* Another set of IMUs has another mean, which would look like motion. */
    if (!calibration->watching || array->changed) {
        start_second(calibration, channels, count);
    }
    unicycle_stillness_wait(&calibration->stillness, dt_s);
    sum_fresh_samples(array->fresh, channels, count, inputs);
    if ((array->fresh & array->in_use) == 0) {
        return;
    }
    const bool measured = calibration->still_seconds > 0;
    switch (unicycle_stillness_add(&calibration->stillness, array->accel_mps2, array->gyro_radps)) {
    case UNICYCLE_STILLNESS_OPEN:
        break;
    case UNICYCLE_STILLNESS_SO_FAR:
        if (!measured) { /* so that the tilt has settled by the time the robot may arm */
            set_bias(tilt, calibration->stillness.mean_gyro_radps);
        }
        break;
    case UNICYCLE_STILLNESS_STILL:
        if (measured) {
            refine_bias(calibration, tilt);
            admit_latecomers(array, channels, count, calibration->stillness.mean_gyro_radps,
                             offsets);
        } else {
            store_first_offsets(array, channels, count, offsets);
            set_bias(tilt, (vec3){0});
            calibration->still_seconds = 1;
        }
        calibration->watching = false;
        break;
    case UNICYCLE_STILLNESS_MOVED:
        calibration->refused = true;
        calibration->watching = false;
        break;
    }
}

/* The tyre's friction soon stops a turn on the spot, so a yaw rate that lasts is the gyro's. */
void unicycle_gyro_calibration_balance(unicycle_gyro_calibration *calibration, bool in_place,
                                       float known_radps, float dt_s, unicycle_tilt *tilt) {
    calibration->watching = false;
    calibration->stood_s = in_place ? calibration->stood_s + dt_s : 0.0f;
    calibration->turned_rad =
        in_place ? calibration->turned_rad + dt_s * (tilt->rates_radps.yaw - known_radps) : 0.0f;
    if (calibration->stood_s < 1.0f) {
        return;
    }
    float yaw_radps = calibration->turned_rad / calibration->stood_s;
    if (calibration->still_seconds > 0 && fabsf(yaw_radps) < MAX_BIAS_RADPS &&
        fabsf(yaw_radps - calibration->last_yaw_radps) < AGREEMENT_RADPS) {
        if (fabsf(yaw_radps) > 2.0f * AGREEMENT_RADPS) {
            calibration->still_seconds = 0; /* the bias has jumped: earlier seconds do not count */
        }
        const float correction = count_still_second(calibration) * yaw_radps;
        set_bias(tilt, vec3_add_scaled(vec3_load(tilt->gyro_bias_radps), correction,
                                       vec3_load(tilt->up)));
        yaw_radps -= correction;
    }
    calibration->last_yaw_radps = yaw_radps;
    calibration->stood_s = 0.0f;
    calibration->turned_rad = 0.0f;
}
