/* The acceleration is the difference of two velocities from the encoder and the gyro. One tick's
 * is very noisy, but the tilt filter is linear, and in its sum the noise cancels. Nothing here may
 * therefore clip a single tick's value; limits apply to the sum, the mismatch of speeds. */
#include "acceleration_compensation.h"

#include "../math/scalar.h"
#include "sensing_tuning.h"

void unicycle_acceleration_compensation_init(unicycle_acceleration_compensation *self,
                                             const unicycle_config *config) {
    const float count_m = 2.0f * UNICYCLE_PI * config->wheel_radius_m /
                          (float)config->wheels[UNICYCLE_ROLLING].counts_per_turn;
    *self = (unicycle_acceleration_compensation){
        .wheel_radius_m = config->wheel_radius_m,
        .tolerance_mps = TILT_TOLERANCE_MPS + ENCODER_TOLERANCE_COUNTS * count_m / config->period_s,
    };
}

/* The wheel turns about its ground contact, and the chassis about the axle. */
static vec3 imu_velocity(const unicycle_acceleration_compensation *self, vec3 position_m, vec3 up,
                         vec3 rate, float wheel_speed_radps) {
    const float in_wheel_plane = sqrtf(up.x * up.x + up.z * up.z + 1e-6f);
    const float reach_m = self->wheel_radius_m / in_wheel_plane;
    const float axle_x = reach_m * up.x;
    const float axle_z = reach_m * up.z;
    vec3 velocity =
        vec3_cross(rate, (vec3){position_m.x + axle_x, position_m.y, position_m.z + axle_z});
    velocity.x += wheel_speed_radps * axle_z;
    velocity.z -= wheel_speed_radps * axle_x;
    return velocity;
}

/* Returns the mismatch that is still believable. */
static float judge_grip(unicycle_acceleration_compensation *self, float dt_s) {
    const float limit_mps = self->tolerance_mps + MAX_LAG_S * self->surge_mps2;
    const bool beyond = fabsf(self->mismatch_mps) > limit_mps;
    self->mismatch_s = beyond ? self->mismatch_s + dt_s : 0.0f;
    self->slipping = self->mismatch_s > MAX_LAG_S;
    return unicycle_limit(self->mismatch_mps, limit_mps);
}

static bool should_coast(unicycle_acceleration_compensation *self, float dt_s) {
    self->distrust_s = self->slipping || self->impact ? DISTRUST_S : self->distrust_s - dt_s;
    self->coasted_s = self->distrust_s > 0.0f ? self->coasted_s + dt_s : 0.0f;
    return self->distrust_s > 0.0f && self->coasted_s < MAX_COAST_S;
}

vec3 unicycle_acceleration_compensation_remove(unicycle_acceleration_compensation *self,
                                               const unicycle_imu_array *imu,
                                               const unicycle_tilt *tilt, float wheel_speed_radps,
                                               float dt_s, bool comparable) {
    const vec3 rate = vec3_sub(imu->gyro_radps, vec3_load(tilt->gyro_bias_radps));
    const vec3 up = vec3_load(tilt->up);
    const vec3 gravity =
        vec3_scale(UNICYCLE_GRAVITY_MPS2, vec3_add_scaled(up, 0.5f * dt_s, vec3_cross(up, rate)));
    const vec3 before = self->velocity_mps;
    const vec3 velocity = imu_velocity(self, imu->position_m, up, rate, wheel_speed_radps);
    self->velocity_mps = velocity;
    if (!comparable) {
        *self = (unicycle_acceleration_compensation){.wheel_radius_m = self->wheel_radius_m,
                                                     .tolerance_mps = self->tolerance_mps,
                                                     .velocity_mps = velocity};
        return gravity;
    }

    const float rate_hz = 1.0f / dt_s;
    const vec3 felt = vec3_sub(imu->accel_mps2, gravity);
    const vec3 expected =
        vec3_add_scaled(vec3_cross(rate, velocity), rate_hz, vec3_sub(velocity, before));
    vec3 residual = vec3_sub(felt, expected);

    const float kept = FADE_S / (FADE_S + dt_s);
    self->mismatch_mps = kept * self->mismatch_mps + dt_s * residual.x;
    self->surge_mps2 = unicycle_max(kept * self->surge_mps2, fabsf(felt.x));
    self->impact = !vec3_shorter(felt, IMPACT_MPS2);
    float pass_mps = judge_grip(self, dt_s);
    if (should_coast(self, dt_s)) {
        residual = (vec3){0};
        pass_mps = 0.0f; /* which takes back what the start of the slip let through */
    }
    residual.x = (pass_mps - kept * self->passed_mps) * rate_hz;
    self->passed_mps = pass_mps;
    return vec3_add(gravity, residual);
}
