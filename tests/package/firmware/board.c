/* A robot that is held at a slight lean, with its button pressed every other half second. */
#include "board.h"

#include "observed.h"

static uint64_t time_us;
observed_outputs observed;

bool board_start(void) {
    return true;
}

uint64_t board_time_us(void) {
    return time_us += 25;
}

void board_feed_watchdog(void) {
}

bool board_read_imu(float accel_mps2[3], float gyro_radps[3]) {
    const float force[3] = {0.0f, 0.2f, 9.81f};
    const float noise = (float)(time_us / 5000 % 3) * 1e-3f; /* a constant reading is a stuck one */
    for (unsigned i = 0; i < 3; i++) {
        accel_mps2[i] = force[i] + noise;
        gyro_radps[i] = noise;
    }
    return true;
}

uint16_t board_encoder(unsigned wheel) {
    (void)wheel;
    return 0;
}

void board_set_duty(unsigned wheel, float duty) {
    observed.duty_was_set |= wheel == UNICYCLE_REACTION && duty != 0.0f;
}

void board_enable_motors(bool on) {
    observed.motors_were_on |= on;
}

void board_set_led(bool lit) {
    (void)lit;
}

bool board_run_switch(void) {
    return true;
}

bool board_button(void) {
    return time_us / 500000 % 2 == 1;
}
