/* The Cortex-M4 core. Arm defines these registers, so ST's description leaves them out. */
#ifndef UNICYCLE_STM32F4_CORE_H
#define UNICYCLE_STM32F4_CORE_H

#include "bits.h"

#define NVIC_ISER ((reg32 *)0xE000E100U)
#define SCB_VTOR (*(reg32 *)0xE000ED08U)
#define SCB_CPACR (*(reg32 *)0xE000ED88U)
#define SCB_CPACR_FPU BITS(20, 4)

/* The port's interrupts all keep the highest priority, so none of them interrupts another. */
static inline void enable_interrupt(unsigned irq) {
    NVIC_ISER[irq / 32] = BIT(irq % 32);
}

static inline void mask_interrupts(void) {
    __asm__ volatile("cpsid i" ::: "memory");
}

static inline void unmask_interrupts(void) {
    __asm__ volatile("cpsie i\n isb" ::: "memory");
}

/* A masked interrupt also ends the sleep. */
static inline void sleep_until_interrupt(void) {
    __asm__ volatile("dsb\n wfi" ::: "memory");
}

/* Completes every memory access before the next, for the compiler and for the bus. */
static inline void memory_barrier(void) {
    __asm__ volatile("dsb" ::: "memory");
}

static inline void spin_at_least(uint32_t cycles) {
    for (uint32_t spent = 0; spent < cycles; spent += 3) {
        __asm__ volatile("nop");
    }
}

#endif
