/** @file
 * @brief What the STM32F401 port needs from a vector table.
 *
 * The target `unicycle::stm32f4_startup` has such a table. A project with start-up code of its own
 * calls these functions from its handlers instead. Leave the five peripherals' interrupts at one
 * priority.
 */
#ifndef UNICYCLE_STM32F4_H
#define UNICYCLE_STM32F4_H

#ifdef __cplusplus
extern "C" {
#endif

/** The handler of TIM5. */
void unicycle_stm32f4_tim5_interrupt(void);

/** The handler of both I2C1_EV and I2C1_ER. */
void unicycle_stm32f4_i2c1_interrupt(void);

/** The handler of USART1. */
void unicycle_stm32f4_usart1_interrupt(void);

/** The handler of USART2. */
void unicycle_stm32f4_usart2_interrupt(void);

/** The handler of USART6. */
void unicycle_stm32f4_usart6_interrupt(void);

/**
 * Switches the motors off until the port is next opened, and lights the LED.
 *
 * Call it first in every fault handler. It works in any state of the chip, even before
 * unicycle_port_open().
 */
void unicycle_stm32f4_cut_motors(void);

#ifdef __cplusplus
}
#endif

#endif
