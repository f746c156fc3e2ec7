/* A sensor leans by 10 degrees while it is shaken sideways at 0.5 g, and its gyro has a bias.
 * The accelerometer alone is far off; the tilt filter is not. */
#include <math.h>
#include <stdio.h>
#include <unicycle/tilt.h>

#define DEGREES_PER_RAD 57.29578f
#define PERIOD_S 0.01f

int main(void) {
    const unicycle_tilt_config config = unicycle_tilt_config_default();
    unicycle_tilt tilt;
    unicycle_status status = unicycle_tilt_init(&tilt, &config);

    const float roll = 10.0f / DEGREES_PER_RAD;
    printf("time_s  accelerometer_deg  filter_deg  bias_radps\n");
    for (int sample = 1; sample <= 4000 && status == UNICYCLE_OK; sample++) {
        const float time_s = PERIOD_S * (float)sample;
        const float shake = 4.9f * sinf(10.0f * time_s);
        const float accel_mps2[3] = {0.0f, 9.81f * sinf(roll) + shake * cosf(roll),
                                     9.81f * cosf(roll) - shake * sinf(roll)};
        const float gyro_radps[3] = {0.01f, 0.0f, 0.0f};
        status = unicycle_tilt_update(&tilt, accel_mps2, gyro_radps, PERIOD_S);
        if (sample % 500 == 0) {
            printf("%6.0f  %17.1f  %10.1f  %10.4f\n", time_s,
                   DEGREES_PER_RAD * unicycle_euler_from_up(accel_mps2).roll,
                   DEGREES_PER_RAD * tilt.angles_rad.roll, tilt.gyro_bias_radps[0]);
        }
    }
    if (status != UNICYCLE_OK) {
        fprintf(stderr, "error: %s\n", unicycle_status_message(status));
        return 1;
    }
    return 0;
}
