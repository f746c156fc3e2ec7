/* A program that uses what other firmware may use and this project's port does not. It runs at the
 * 16 MHz that the chip starts with, and prints "NAME VALUE" lines on the ST-LINK's serial port. */
#ifndef TESTS_BOARD_EXERCISE_EXERCISE_H
#define TESTS_BOARD_EXERCISE_EXERCISE_H

#include <stdint.h>

#define WORD(address) (*(volatile uint32_t *)(address)) // NOLINT(performance-no-int-to-ptr)
#define BIT(n) (1U << (n))

#define RCC_AHB1ENR WORD(0x40023830)
#define RCC_APB1ENR WORD(0x40023840)
#define RCC_APB2ENR WORD(0x40023844)
#define RCC_CSR WORD(0x40023874)
#define NVIC_ISER0 WORD(0xE000E100)
#define NVIC_ISPR0 WORD(0xE000E200)
#define NVIC_IPR1 WORD(0xE000E404)
#define SCB_ICSR WORD(0xE000ED04)
#define CYCLES WORD(0xE0001004)

enum {
    GPIOA = 0x40020000,
    GPIOB = 0x40020400,
    GPIOC = 0x40020800
};

void print(const char *name, uint32_t value);
void set_pin(uint32_t port, unsigned pin, uint32_t mode, uint32_t function);
void wait_cycles(uint32_t cycles);

void exercise_core(void);
void on_systick(void);
void on_supervisor_call(void);
void on_pendable_call(void);
void on_lesser_interrupt(void);
void on_urgent_interrupt(void);

void exercise_peripherals(void);
void on_timer(void);
void on_button(void);

#endif
