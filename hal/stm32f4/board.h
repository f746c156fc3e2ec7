/* How the robot is wired to its NUCLEO-F401RE. docs/hardware.md has the same as a table.
 * A pin that belongs to a peripheral can move only to another pin of that peripheral. */
#ifndef UNICYCLE_STM32F4_BOARD_H
#define UNICYCLE_STM32F4_BOARD_H

#include "gpio.h"

/* The ways to wire a motor, and which of its pins below each uses.
 *
 *                        ENABLE           FORWARD     BACKWARD              SECOND_PWM
 * ENABLE_AND_DIRECTION   PWM              input 1     input 2
 * TWO_PWM                input 1                                            input 2
 * NIDEC_24H              PWM, inverted    direction   brake, high to run
 */
#define WIRING_ENABLE_AND_DIRECTION 1 /* L293D, L298N, TB6612 */
#define WIRING_TWO_PWM 2              /* DRV8833, DRV8871; it brakes in the off time */
#define WIRING_NIDEC_24H 3

/* Motors. Positive duty sets `FORWARD`, or input 1, high. */
#define BOARD_ROLLING_WIRING WIRING_ENABLE_AND_DIRECTION
#define BOARD_ROLLING_ENABLE PA(0) /* TIM2 channel 1 */
#define BOARD_ROLLING_FORWARD PC(2)
#define BOARD_ROLLING_BACKWARD PC(3)
#define BOARD_ROLLING_SECOND_PWM PA(15) /* the same channel */
#define BOARD_REACTION_WIRING WIRING_ENABLE_AND_DIRECTION
#define BOARD_REACTION_ENABLE PA(1) /* TIM2 channel 2 */
#define BOARD_REACTION_FORWARD PB(13)
#define BOARD_REACTION_BACKWARD PB(14)
#define BOARD_REACTION_SECOND_PWM PB(3) /* the same channel */
#define BOARD_PWM_HZ 2000U              /* unless the config has a pwm_hz, or a motor is a Nidec */
#define BOARD_MOST_PWM_HZ 5000          /* of a driver with an enable pin: the limit of an L293D */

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

/* The battery, through a divider: its voltage over the pin's, or 0 without one. */
#define BOARD_BATTERY_DIVIDER 0
#define BOARD_BATTERY PB(0)
#define BOARD_BATTERY_CHANNEL 8U

/* I2C1, for every IMU but a GY-95T. The address is a GY-25T's. */
#define BOARD_IMU1_SCL PB(8)
#define BOARD_IMU1_SDA PB(9)
#define BOARD_IMU1_ADDRESS 0x52U

/* A GY-95T on USART1. */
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

/* A header of your own, which may #undef and define again whatever differs on your robot. */
#ifdef UNICYCLE_BOARD_FILE
/* cppcheck-suppress preprocessorErrorDirective ; the build gives the name */
#include UNICYCLE_BOARD_FILE
#endif

#endif
