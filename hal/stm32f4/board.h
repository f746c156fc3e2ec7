/* How the robot is wired to its NUCLEO-F401RE. docs/hardware.md has the same as a table.
 * A pin that belongs to a peripheral can move only to another pin of that peripheral. */
#ifndef UNICYCLE_STM32F4_BOARD_H
#define UNICYCLE_STM32F4_BOARD_H

#include "gpio.h"

/* Motors. Positive duty sets `FORWARD` high; exchange the two pins to reverse a motor. */
#define BOARD_ROLLING_ENABLE PA(0) /* TIM2 channel 1 */
#define BOARD_ROLLING_FORWARD PC(2)
#define BOARD_ROLLING_BACKWARD PC(3)
#define BOARD_REACTION_ENABLE PA(1) /* TIM2 channel 2 */
#define BOARD_REACTION_FORWARD PB(13)
#define BOARD_REACTION_BACKWARD PB(14)
#define BOARD_PWM_HZ 2000U     /* unless the config has a pwm_hz */
#define BOARD_MOST_PWM_HZ 5000 /* the limit of an L293D */

/* Encoders. A sign of -1 reverses the count. */
#define BOARD_REACTION_ENCODER_A PA(6) /* TIM3 */
#define BOARD_REACTION_ENCODER_B PA(7)
#define BOARD_REACTION_ENCODER_SIGN 1
#define BOARD_ROLLING_ENCODER_A PB(6) /* TIM4 */
#define BOARD_ROLLING_ENCODER_B PB(7)
#define BOARD_ROLLING_ENCODER_SIGN 1

/* Current sensors, with their channels of ADC1. */
#define BOARD_REACTION_CURRENT PA(4)
#define BOARD_REACTION_CURRENT_CHANNEL 4U
#define BOARD_ROLLING_CURRENT PC(4)
#define BOARD_ROLLING_CURRENT_CHANNEL 14U
#define BOARD_CURRENT_ZERO_V 2.5f
#define BOARD_CURRENT_V_PER_A 0.185f
#define BOARD_ADC_REFERENCE_V 3.3f

/* IMU 1, a GY-25T on I2C1. */
#define BOARD_IMU1_SCL PB(8)
#define BOARD_IMU1_SDA PB(9)
#define BOARD_IMU1_ADDRESS 0x52U

/* IMU 2, a GY-95T on USART1. */
#define BOARD_IMU2_TX PA(9)
#define BOARD_IMU2_RX PA(10)
#define BOARD_IMU2_BAUD 115200U

/* Telemetry and commands: the HC-25 on USART6, and the ST-LINK's serial port on USART2. */
#define BOARD_WIFI_TX PC(6)
#define BOARD_WIFI_RX PC(7)
#define BOARD_WIFI_BAUD 921600U
#define BOARD_STLINK_TX PA(2)
#define BOARD_STLINK_RX PA(3)
#define BOARD_STLINK_BAUD 921600U

/* The switches and the button connect their pins to ground. */
#define BOARD_RUN_SWITCH PC(0)
#define BOARD_LOG_SWITCH PC(1)
#define BOARD_BUTTON PC(13)
#define BOARD_LED PA(5)

#endif
