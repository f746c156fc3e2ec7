/* The drivers that the minimal port needs. Write these for your board. */
#ifndef EXAMPLES_MINIMAL_PORT_BOARD_H
#define EXAMPLES_MINIMAL_PORT_BOARD_H

#include <unicycle/io.h>

/* Starts the clock, the sensors and a watchdog, with the motor drivers off. */
bool board_start(void);

/* Microseconds since the start. */
uint64_t board_time_us(void);

void board_feed_watchdog(void);

/* Without waiting: false if the IMU has no new sample, or else m/s^2 and rad/s in its own frame. */
bool board_read_imu(float accel_mps2[3], float gyro_radps[3]);

/* `wheel` is UNICYCLE_REACTION or UNICYCLE_ROLLING. */
uint16_t board_encoder(unsigned wheel);
void board_set_duty(unsigned wheel, float duty);

void board_enable_motors(bool on);
void board_set_led(bool lit);
bool board_run_switch(void);
bool board_button(void);

#endif
