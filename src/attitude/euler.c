#include <unicycle/euler.h>

#include "../math/scalar.h"

#define MIN_COS_PITCH 1e-3f

/* As remainderf(), which avr-libc lacks. */
static float wrap(float angle_rad) {
    const float turn_rad = 2.0f * UNICYCLE_PI;
    const float rest_rad = fmodf(angle_rad, turn_rad);
    return fabsf(rest_rad) > UNICYCLE_PI ? rest_rad - copysignf(turn_rad, rest_rad) : rest_rad;
}

unicycle_euler unicycle_euler_from_up(const float up[3]) {
    return (unicycle_euler){
        .roll = atan2f(up[1], up[2]),
        .pitch = atan2f(-up[0], hypotf(up[1], up[2])),
    };
}

void unicycle_euler_to_up(unicycle_euler angles, float up[3]) {
    up[0] = -sinf(angles.pitch);
    up[1] = sinf(angles.roll) * cosf(angles.pitch);
    up[2] = cosf(angles.roll) * cosf(angles.pitch);
}

unicycle_euler unicycle_euler_rates(unicycle_euler angles, const float gyro_radps[3]) {
    const float sin_roll = sinf(angles.roll);
    const float cos_roll = cosf(angles.roll);
    const float cos_pitch = cosf(angles.pitch);
    const float divisor = copysignf(unicycle_max(fabsf(cos_pitch), MIN_COS_PITCH), cos_pitch);
    const float yaw_rate = (sin_roll * gyro_radps[1] + cos_roll * gyro_radps[2]) / divisor;
    return (unicycle_euler){
        .roll = gyro_radps[0] + sinf(angles.pitch) * yaw_rate,
        .pitch = cos_roll * gyro_radps[1] - sin_roll * gyro_radps[2],
        .yaw = yaw_rate,
    };
}

unicycle_status unicycle_complementary_init(unicycle_complementary *filter, float roll_kappa,
                                            float pitch_kappa) {
    if (filter == NULL || !unicycle_within(roll_kappa, 0.0f, 1.0f) ||
        !unicycle_within(pitch_kappa, 0.0f, 1.0f)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    *filter = (unicycle_complementary){.roll_kappa = roll_kappa, .pitch_kappa = pitch_kappa};
    return UNICYCLE_OK;
}

unicycle_status unicycle_complementary_update(unicycle_complementary *filter,
                                              const float accel_mps2[3], const float gyro_radps[3],
                                              float dt_s) {
    if (dt_s < 0.0f) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const unicycle_euler measured = unicycle_euler_from_up(accel_mps2);
    const unicycle_euler before = filter->started ? filter->angles_rad : measured;
    const unicycle_euler rates = unicycle_euler_rates(before, gyro_radps);
    const float step_s = filter->started ? dt_s : 0.0f;
    const float roll = before.roll + step_s * rates.roll;
    const float pitch = before.pitch + step_s * rates.pitch;
    const float yaw = before.yaw + step_s * rates.yaw;
    if (!unicycle_all_finite(accel_mps2, 3) || !isfinite(roll + pitch + yaw + dt_s)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    filter->angles_rad = (unicycle_euler){
        .roll = wrap(roll + filter->roll_kappa * wrap(measured.roll - roll)),
        .pitch = pitch + filter->pitch_kappa * (measured.pitch - pitch),
        .yaw = yaw,
    };
    filter->rates_radps = rates;
    filter->started = true;
    return UNICYCLE_OK;
}

float unicycle_inclination_one_axis(float accel_mps2) {
    return asinf(unicycle_limit(accel_mps2 / UNICYCLE_GRAVITY_MPS2, 1.0f));
}

float unicycle_inclination_two_axes(float accel_x_mps2, float accel_y_mps2) {
    return atan2f(accel_x_mps2, accel_y_mps2);
}

void unicycle_inclination_three_axes(const float accel_mps2[3], float angles_rad[3]) {
    const float x = accel_mps2[0];
    const float y = accel_mps2[1];
    const float z = accel_mps2[2];
    angles_rad[0] = atan2f(x, hypotf(y, z));
    angles_rad[1] = atan2f(y, hypotf(x, z));
    angles_rad[2] = atan2f(hypotf(x, y), z);
}
