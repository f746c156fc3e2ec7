/* A board for the minimal port. The robot rests with a slight roll, is armed, and is switched off.
 * Each change of the motors' state is printed, with the first duty of the reaction wheel. */
#include "examples/minimal_port/board.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define ROLL_RAD 0.05f
#define PRESS_US 4000000
#define SWITCH_OFF_US 4200000
#define END_US 4400000

static uint64_t time_us;
static float reaction_duty;
static bool motors_on;

bool board_start(void) {
    return true;
}

uint64_t board_time_us(void) {
    time_us += 10;
    return time_us;
}

void board_feed_watchdog(void) {
    if (time_us > END_US) {
        exit(0);
    }
}

bool board_read_imu(float accel_mps2[3], float gyro_radps[3]) {
    const float noise = sinf((float)time_us); /* or the IMU would count as frozen */
    accel_mps2[0] = 0.02f * noise;
    accel_mps2[1] = 9.81f * sinf(ROLL_RAD);
    accel_mps2[2] = 9.81f * cosf(ROLL_RAD);
    gyro_radps[0] = gyro_radps[1] = gyro_radps[2] = 0.002f * noise;
    return true;
}

uint16_t board_encoder(unsigned wheel) {
    (void)wheel;
    return 0;
}

void board_set_duty(unsigned wheel, float duty) {
    if (wheel == UNICYCLE_REACTION) {
        reaction_duty = duty;
    }
}

void board_enable_motors(bool on) {
    if (on != motors_on) {
        printf("%.1f s: %s, duty %.2f\n", (double)time_us * 1e-6, on ? "on" : "off", reaction_duty);
    }
    motors_on = on;
}

void board_set_led(bool lit) {
    (void)lit;
}

bool board_run_switch(void) {
    return time_us < SWITCH_OFF_US;
}

bool board_button(void) {
    return time_us >= PRESS_US;
}
