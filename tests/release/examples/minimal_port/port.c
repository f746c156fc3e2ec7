/* The least that a port needs: one IMU, no link and no storage. */
#include <unicycle/port.h>

#include "board.h"

static uint32_t period_us;
static uint64_t tick_us;

static uint64_t now_us(void *context) {
    (void)context;
    return board_time_us();
}

static bool wait_tick(void *context) {
    (void)context;
    while (tick_us <= board_time_us()) { /* past any ticks that were missed */
        tick_us += period_us;
    }
    while (board_time_us() < tick_us) {
    }
    board_feed_watchdog();
    return true;
}

static void read_inputs(void *context, unicycle_inputs *inputs) {
    (void)context;
    inputs->time_us = board_time_us();
    unicycle_imu_sample *imu = &inputs->imus[0];
    if (board_read_imu(imu->accel_mps2, imu->gyro_radps)) {
        imu->time_us = inputs->time_us; /* an old time is how the controller sees a dead IMU */
    }
    for (unsigned wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        inputs->encoders[wheel] = board_encoder(wheel);
    }
    inputs->run_switch = board_run_switch();
    inputs->button = board_button();
}

static void write_outputs(void *context, const unicycle_outputs *outputs) {
    (void)context;
    for (unsigned wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        board_set_duty(wheel, outputs->duty[wheel]);
    }
    board_enable_motors(outputs->motors_on);
    board_set_led(outputs->led);
}

unicycle_status unicycle_port_open(const unicycle_hal **hal, const unicycle_config *config,
                                   int argc, char **argv) {
    static const unicycle_hal functions = {
        .now_us = now_us, .wait_tick = wait_tick, .read = read_inputs, .write = write_outputs};
    (void)argc;
    (void)argv;
    if (!board_start()) {
        return UNICYCLE_ERROR_PORT;
    }
    period_us = (uint32_t)(config->period_s * 1e6f + 0.5f);
    tick_us = board_time_us();
    *hal = &functions;
    return UNICYCLE_OK;
}

int unicycle_port_close(unicycle_status status) {
    board_enable_motors(false);
    return status == UNICYCLE_OK ? 0 : 1;
}
