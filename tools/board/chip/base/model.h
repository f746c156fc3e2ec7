/* What all peripheral models have in common. Names of registers and bits are those of RM0368. */
#ifndef TOOLS_BOARD_CHIP_BASE_MODEL_H
#define TOOLS_BOARD_CHIP_BASE_MODEL_H

#include "chip/base/timeline.h"
#include "support/array.h"

#include <stdbool.h>
#include <stddef.h>

#define BIT(n) (UINT32_C(1) << (n))
#define ALL_BITS UINT32_MAX

static inline uint32_t field(uint32_t word, unsigned lowest_bit, unsigned width) {
    return word >> lowest_bit & (BIT(width) - 1);
}

static inline uint32_t with_bits(uint32_t word, uint32_t bits, bool set) {
    return set ? word | bits : word & ~bits;
}

/* clang-format off */
typedef enum device_id {
    RCC, PWR, FLASH, IWDG, CRC, SYSCFG, EXTI,
    GPIOA, GPIOB, GPIOC, GPIOD, GPIOE, GPIOH,
    TIM1, TIM2, TIM3, TIM4, TIM5, TIM9, TIM10, TIM11,
    ADC1, ADC_COMMON, DMA1, DMA2, I2C1, USART1, USART2, USART6,
    NVIC, SCB, SYSTICK, DWT, ITM, DEBUG_CORE, DBGMCU,
    DEVICE_COUNT
} device_id;
/* clang-format on */

typedef enum device_bus {
    BUS_CORE, /* always clocked, from HCLK */
    BUS_AHB1,
    BUS_APB1,
    BUS_APB2
} device_bus;

typedef enum dma_direction {
    DMA_FROM_PERIPHERAL,
    DMA_TO_PERIPHERAL
} dma_direction;

typedef struct chip chip;
typedef struct device device;

typedef struct register_spec {
    const char *name;  /* null where the peripheral has no register */
    uint32_t writable; /* the bits that keep what is written */
    uint32_t reset;
} register_spec;

/* Registers are numbered by their offset in words. Every function may be null. */
typedef struct device_model {
    const register_spec *registers;
    size_t register_count;
    size_t size; /* of the model's own struct, which starts with a device; 0 if it has none */

    /* Brings the registers up to the present: before each access and each change of a clock. */
    void (*catch_up)(device *self);
    /* Follows a reset or a change of a clock. */
    void (*refresh)(device *self);
    uint32_t (*read)(device *self, unsigned index);
    /* The writable bits of `value` have replaced those of `old`. */
    void (*written)(device *self, unsigned index, uint32_t old, uint32_t value);
    void (*ring)(device *self);
    /* The level of a pin may have changed. */
    void (*pins_changed)(device *self);
} device_model;

/* The place of one peripheral in the chip. */
typedef struct device_site {
    const char *name;
    const device_model *model;
    uint32_t base;
    device_bus bus;
    unsigned gate; /* its bit in the bus's enable and reset registers */
    unsigned irq;  /* the first, if it has any */
} device_site;

enum {
    DEVICE_WORDS = 256
};

struct device {
    chip *chip;
    device_id id;
    const device_site *site;
    timeline_alarm alarm;
    bool wants_dma[2]; /* by dma_direction */
    uint32_t reg[DEVICE_WORDS];
};

#endif
