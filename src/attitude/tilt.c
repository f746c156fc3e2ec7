#include <unicycle/tilt.h>

#include "../math/fast_trig.h"

#include <float.h>

#define MAX_ACCEL_MPS2 1e5f
#define MAX_GYRO_RADPS 1e3f
#define MAX_GAP_S 1.0f

/* The longest step of the low-pass, in time constants, that is stable at any damping. */
#define MAX_STEP 0.25f

/* Keeps the Euler rates finite at a pitch of 90 degrees. */
#define MIN_COS_PITCH 1e-3f

/* At rest each gyro sample is near the smoothed one, which is small enough to be a bias, and the
 * smoothed acceleration stays where it was. That last test tells a slow tilt from a bias. */
#define REST_SMOOTHING_S 0.25f
#define REST_GYRO_RADPS 0.05f
#define REST_BIAS_RADPS 0.1f
#define REST_ACCEL_MPS2 0.08f
#define REST_MEMORY_S 10.0f

/* Offsets and calibration move the end of a range a little. */
#define CLIPPED_SHARE 0.98f

/* A mean over T is off by about HANDLING_S / T radians, and a gyro that clips by about LOST_SHARE
 * of its turn. An acceleration that has the size of g is likely to be the vertical, and counts
 * more. */
#define HANDLING_S 0.1f
#define LOST_SHARE 0.3f
#define CALM_MPS2 0.3f
#define CALM_SHARE 30.0f

/* The length of the starting mean at which it becomes a fitted line: about one swing of a hand. */
#define LINE_FROM_S 0.5f

unicycle_tilt_config unicycle_tilt_config_default(void) {
    return (unicycle_tilt_config){
        .time_constant_s = 3.0f,
        .damping = 0.5f,
        .bias_gain = 0.3f,
        .rest_s = 1.5f,
    };
}

static float plain_squared(float range, float most) {
    const float length = range > 0.0f ? unicycle_min(CLIPPED_SHARE * range, most) : most;
    return length * length;
}

unicycle_status unicycle_tilt_configure(unicycle_tilt *tilt, const unicycle_tilt_config *config) {
    if (tilt == NULL || config == NULL ||
        !unicycle_within(config->time_constant_s, 0.01f, 100.0f) ||
        !unicycle_within(config->damping, 0.4f, 1.0f) ||
        !unicycle_within(config->bias_gain, 0.0f, 0.5f) || !(config->rest_s >= 0.0f) ||
        !(config->gyro_range_radps >= 0.0f) || !(config->accel_range_mps2 >= 0.0f)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    tilt->internal.config = *config;
    tilt->internal.plain_accel_squared = plain_squared(config->accel_range_mps2, MAX_ACCEL_MPS2);
    tilt->internal.plain_gyro_squared = plain_squared(config->gyro_range_radps, MAX_GYRO_RADPS);
    return UNICYCLE_OK;
}

unicycle_status unicycle_tilt_init(unicycle_tilt *tilt, const unicycle_tilt_config *config) {
    if (tilt == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    unicycle_tilt fresh = {.up = {0.0f, 0.0f, 1.0f}};
    const unicycle_status status = unicycle_tilt_configure(&fresh, config);
    if (status == UNICYCLE_OK) {
        *tilt = fresh;
    }
    return status;
}

unicycle_status unicycle_tilt_set_bias(unicycle_tilt *tilt, const float bias_radps[3]) {
    if (tilt == NULL || bias_radps == NULL ||
        !vec3_shorter(vec3_load(bias_radps), MAX_GYRO_RADPS)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    vec3_store(tilt->gyro_bias_radps, vec3_load(bias_radps));
    return UNICYCLE_OK;
}

/* Moves `mean` a share of the way to `sample`. */
static inline vec3 follow(float mean[3], float share, vec3 sample) {
    const vec3 moved = vec3_add_scaled(vec3_load(mean), share, vec3_sub(sample, vec3_load(mean)));
    vec3_store(mean, moved);
    return moved;
}

/* Returns whether the sensor is at rest. */
static bool learn_bias_at_rest(unicycle_tilt *tilt, vec3 accel, vec3 gyro, float dt_s) {
    unicycle_tilt_internal *memory = &tilt->internal;
    const float share = dt_s / (REST_SMOOTHING_S + dt_s);
    const vec3 mean_gyro = follow(memory->mean_gyro_radps, share, gyro);
    const vec3 mean_accel = follow(memory->mean_accel_mps2, share, accel);
    if (!vec3_shorter(vec3_sub(gyro, mean_gyro), REST_GYRO_RADPS) ||
        !vec3_shorter(mean_gyro, REST_BIAS_RADPS) ||
        !vec3_shorter(vec3_sub(mean_accel, vec3_load(memory->still_accel_mps2)), REST_ACCEL_MPS2)) {
        vec3_store(memory->still_accel_mps2, mean_accel);
        memory->still_s = 0.0f;
        return false;
    }
    memory->still_s += dt_s;
    if (memory->still_s <= memory->config.rest_s) {
        return false;
    }
    memory->rested_s = unicycle_min(memory->rested_s + dt_s, REST_MEMORY_S);
    follow(tilt->gyro_bias_radps, dt_s / (memory->rested_s + 1e-6f), mean_gyro);
    if (!memory->settled) { /* the bias is known now, and its drift so far can go */
        vec3_store(memory->gravity_mps2, mean_accel);
        vec3_store(memory->gravity_rate_mps3, (vec3){0});
    }
    return true;
}

/* An error of the bias makes gravity drift. The low-pass shows that late, when the body may have
 * turned, so each gyro answers for the drift about where its axis has pointed of late. */
static inline void learn_axis_bias(unicycle_tilt *tilt, size_t axis, const unicycle_rotation *turn,
                                   float step, vec3 correction) {
    float *recent = tilt->internal.recent_axes[axis];
    const vec3 turned = unicycle_rotate(turn, vec3_load(recent));
    tilt->gyro_bias_radps[axis] += vec3_dot(turned, correction);
    vec3_store(recent, vec3_scale(1.0f - step, turned));
    recent[axis] += step;
}

/* y'' = 2 / tau^2 (a - y) - 2 sqrt(2) zeta / tau y', in a frame that does not turn. */
static vec3 low_pass(unicycle_tilt *tilt, const unicycle_rotation *turn, vec3 turned_rate,
                     vec3 gravity, vec3 accel, float dt_s, bool learn_bias) {
    unicycle_tilt_internal *memory = &tilt->internal;
    const unicycle_tilt_config *config = &memory->config;
    const float per_tau = 1.0f / config->time_constant_s;
    float step = dt_s * per_tau;
    if (step > MAX_STEP) {
        step = MAX_STEP;
        learn_bias = false; /* over a step that is cut short, the drift is no true rate */
    }
    const vec3 drift =
        vec3_add_scaled(vec3_scale(1.0f - 2.8284271f * config->damping * step, turned_rate),
                        2.0f * step * per_tau, vec3_sub(accel, gravity));
    vec3_store(memory->gravity_rate_mps3, drift);

    if (learn_bias) {
        const vec3 correction =
            vec3_scale(config->bias_gain * step * (1.0f / UNICYCLE_GRAVITY_MPS2),
                       vec3_cross(vec3_load(tilt->up), drift));
        for (size_t axis = 0; axis < 3; axis++) {
            learn_axis_bias(tilt, axis, turn, step, correction);
        }
    }
    return vec3_add_scaled(gravity, step * config->time_constant_s, drift);
}

/* Until the low-pass has a past, gravity is the slope of a least-squares line through the integral
 * of all samples so far. To-and-fro motion fades from that as 1 / T^2, and from a plain mean only
 * as 1 / T, which is better only while T is shorter than a swing. These are the gains of the
 * growing-memory alpha-beta filter. */
static vec3 average(unicycle_tilt_internal *memory, vec3 leftover, vec3 gravity, vec3 accel,
                    float dt_s) {
    if (memory->averaged_s == 0.0f) { /* so that rest can be found from the first sample on */
        vec3_store(memory->mean_accel_mps2, accel);
    }
    const float step_s = dt_s + 1e-6f;
    const float length_s = memory->averaged_s += step_s;
    memory->settled = length_s >= memory->config.time_constant_s;
    if (unicycle_min(length_s, memory->config.time_constant_s) < LINE_FROM_S) {
        return vec3_add_scaled(gravity, step_s / length_s, vec3_sub(accel, gravity));
    }
    const float gain = step_s / ((length_s + step_s) * (length_s + 2.0f * step_s));
    const vec3 velocity = vec3_add_scaled(leftover, step_s, vec3_sub(accel, gravity));
    const float kept = memory->settled ? 0.0f : 1.0f - (4.0f * length_s + 2.0f * step_s) * gain;
    vec3_store(memory->gravity_rate_mps3, vec3_scale(kept, velocity));
    return vec3_add_scaled(gravity, 6.0f * gain, velocity);
}

static void find_angles(unicycle_tilt *tilt, vec3 gravity, vec3 rate, float dt_s) {
    const float length = sqrtf(vec3_square(gravity));
    const vec3 up = length > 1e-6f ? vec3_scale(1.0f / length, gravity) : vec3_load(tilt->up);
    vec3_store(tilt->up, up);

    const float cos_pitch = sqrtf(up.y * up.y + up.z * up.z);
    const float secant = 1.0f / unicycle_max(cos_pitch, MIN_COS_PITCH);
    const float yaw_rate = (up.y * rate.y + up.z * rate.z) * secant * secant;
    tilt->rates_radps = (unicycle_euler){
        .roll = rate.x - up.x * yaw_rate,
        .pitch = (up.z * rate.y - up.y * rate.z) * secant,
        .yaw = yaw_rate,
    };

    /* Kahan's sum: after many turns a float yaw would no longer take a slow one's small steps. */
    const float yaw_step = yaw_rate * dt_s + tilt->internal.yaw_carry_rad;
    const float yaw = tilt->angles_rad.yaw + yaw_step;
    tilt->internal.yaw_carry_rad = yaw_step - (yaw - tilt->angles_rad.yaw);
    tilt->angles_rad = (unicycle_euler){
        .roll = unicycle_atan2(up.y, up.z),
        .pitch = unicycle_atan2(-up.x, cos_pitch),
        .yaw = yaw,
    };
}

/* Goes back to the starting mean, as if that were `length_s` long. */
static void shorten_mean(unicycle_tilt_internal *memory, float length_s) {
    memory->averaged_s = length_s;
    memory->settled = false;
    vec3_store(memory->gravity_rate_mps3, (vec3){0});
    for (size_t axis = 0; axis < 3; axis++) {
        vec3_store(memory->recent_axes[axis], (vec3){0});
    }
}

static bool clips(vec3 reading, float range) {
    const float largest =
        unicycle_max(fabsf(reading.x), unicycle_max(fabsf(reading.y), fabsf(reading.z)));
    return range > 0.0f && largest >= CLIPPED_SHARE * range;
}

static void notice_clipping(unicycle_tilt *tilt, vec3 accel, vec3 gyro, float dt_s) {
    unicycle_tilt_internal *memory = &tilt->internal;
    const float range = memory->config.gyro_range_radps;
    const bool gyro_clips = clips(gyro, range);
    tilt->clipped_samples += gyro_clips || clips(accel, memory->config.accel_range_mps2);
    if (gyro_clips) {
        const bool calm = fabsf(sqrtf(vec3_square(accel)) - UNICYCLE_GRAVITY_MPS2) < CALM_MPS2;
        const float lost = (calm ? CALM_SHARE : LOST_SHARE) * range * dt_s / HANDLING_S;
        const float length_s = memory->averaged_s / (1.0f + lost * memory->averaged_s);
        shorten_mean(memory, length_s);
    }
}

/* Returns false, and changes nothing, if an argument is out of range. */
static bool update(unicycle_tilt *tilt, vec3 accel, vec3 gyro, float dt_s) {
    unicycle_tilt_internal *memory = &tilt->internal;
    if (!(vec3_square(accel) < memory->plain_accel_squared) ||
        !(vec3_square(gyro) < memory->plain_gyro_squared) ||
        !unicycle_within(dt_s, 0.0f, MAX_GAP_S)) {
        if (!vec3_shorter(accel, MAX_ACCEL_MPS2) || !vec3_shorter(gyro, MAX_GYRO_RADPS) ||
            !unicycle_within(dt_s, 0.0f, FLT_MAX)) {
            return false;
        }
        if (dt_s > MAX_GAP_S) {
            shorten_mean(memory, 0.0f);
            dt_s = 0.0f;
        }
        notice_clipping(tilt, accel, gyro, dt_s);
    }
    const bool resting =
        memory->config.rest_s > 0.0f && learn_bias_at_rest(tilt, accel, gyro, dt_s);

    /* Seen from the body, all that is fixed turns backwards: what the filter holds by a whole
     * step, and the acceleration, which belongs to the middle of the step, by half of one. */
    const vec3 rate = vec3_sub(gyro, vec3_load(tilt->gyro_bias_radps));
    const unicycle_rotation turn = unicycle_rotation_by(vec3_scale(-dt_s, rate));
    const vec3 present = vec3_scale(0.5f, vec3_add(accel, unicycle_rotate(&turn, accel)));
    const vec3 turned = unicycle_rotate(&turn, vec3_load(memory->gravity_mps2));
    const vec3 turned_rate = unicycle_rotate(&turn, vec3_load(memory->gravity_rate_mps3));
    const vec3 gravity = memory->settled
                             ? low_pass(tilt, &turn, turned_rate, turned, present, dt_s, !resting)
                             : average(memory, turned_rate, turned, present, dt_s);
    vec3_store(memory->gravity_mps2, gravity);
    find_angles(tilt, gravity, rate, dt_s);
    return true;
}

unicycle_status unicycle_tilt_update(unicycle_tilt *tilt, const float accel_mps2[3],
                                     const float gyro_radps[3], float dt_s) {
    if (update(tilt, vec3_load(accel_mps2), vec3_load(gyro_radps), dt_s)) {
        return UNICYCLE_OK;
    }
    const bool finite =
        unicycle_all_finite(accel_mps2, 3) && unicycle_all_finite(gyro_radps, 3) && isfinite(dt_s);
    return finite ? UNICYCLE_ERROR_ARGUMENT : UNICYCLE_ERROR_NOT_FINITE;
}
