/* The default tilt update at 200 Hz, from one IMU's sample to the angles. The sensor has noise and
 * a gyro bias; it rests for 5 s, and then rocks by up to half a radian about both axes for 25 s. */
#include "counter.h"

#include <math.h>
#include <unicycle/tilt.h>

#define PERIOD_S 0.005f
#define REST_S 5.0f

/* Returns the true roll. */
static float sense(float time_s, float accel_mps2[3], float gyro_radps[3]) {
    const float moving_s = time_s > REST_S ? time_s - REST_S : 0.0f;
    const float roll = 0.25f * (1.0f - cosf(3.0f * moving_s));
    const float pitch = 0.25f * (cosf(2.0f * moving_s) - 1.0f);
    const float roll_rate = 0.75f * sinf(3.0f * moving_s);
    const float pitch_rate = -0.5f * sinf(2.0f * moving_s);
    const float up[3] = {-sinf(pitch), cosf(pitch) * sinf(roll), cosf(pitch) * cosf(roll)};
    const float rate[3] = {roll_rate, pitch_rate * cosf(roll), -pitch_rate * sinf(roll)};
    for (int axis = 0; axis < 3; axis++) {
        accel_mps2[axis] = 9.81f * up[axis] + counter_random(-0.1f, 0.1f);
        gyro_radps[axis] = rate[axis] + counter_random(-0.005f, 0.015f);
    }
    return roll;
}

int main(void) {
    const unicycle_tilt_config config = unicycle_tilt_config_default();
    unicycle_tilt tilt;
    if (unicycle_tilt_init(&tilt, &config) != UNICYCLE_OK) {
        return 1;
    }
    tally updates = {0};
    float roll_rad = 0.0f;
    for (int step = 0; step < 6000; step++) {
        float accel_mps2[3];
        float gyro_radps[3];
        roll_rad = sense((float)step * PERIOD_S, accel_mps2, gyro_radps);
        COUNT(&updates, unicycle_tilt_update(&tilt, accel_mps2, gyro_radps, PERIOD_S));
    }
    tally_print("tilt", &updates);
    return fabsf(tilt.angles_rad.roll - roll_rad) < 0.02f ? 0 : 1;
}
