#include "chip/chip.h"

#include "chip/core/cpu.h"
#include "chip/peripherals/adc.h"
#include "chip/peripherals/crc.h"
#include "chip/peripherals/debug.h"
#include "chip/peripherals/exti.h"
#include "chip/peripherals/flash.h"
#include "chip/peripherals/gpio.h"
#include "chip/peripherals/i2c.h"
#include "chip/peripherals/iwdg.h"
#include "chip/peripherals/pwr.h"
#include "chip/peripherals/scb.h"
#include "chip/peripherals/systick.h"
#include "chip/peripherals/timer.h"
#include "chip/peripherals/usart.h"
#include "chip/system/dma.h"
#include "chip/system/nvic.h"
#include "chip/system/rcc.h"

#include <stdlib.h>
#include <string.h>

#define NOMINAL_SUPPLY_V 3.3

enum {
    PAGE_BYTES = 4096,
    NOMINAL_LSI_HZ = 32000
};

static const device_site sites[DEVICE_COUNT] = {
    [RCC] = {"RCC", &rcc_model, 0x40023800, BUS_CORE, 0, 0},
    [PWR] = {"PWR", &pwr_model, 0x40007000, BUS_APB1, 28, 0},
    [FLASH] = {"FLASH", &flash_model, 0x40023C00, BUS_CORE, 0, 4},
    [IWDG] = {"IWDG", &iwdg_model, 0x40003000, BUS_CORE, 0, 0},
    [CRC] = {"CRC", &crc_model, 0x40023000, BUS_AHB1, 12, 0},
    [SYSCFG] = {"SYSCFG", &syscfg_model, 0x40013800, BUS_APB2, 14, 0},
    [EXTI] = {"EXTI", &exti_model, 0x40013C00, BUS_CORE, 0, 6},
    [GPIOA] = {"GPIOA", &gpio_a_model, 0x40020000, BUS_AHB1, 0, 0},
    [GPIOB] = {"GPIOB", &gpio_b_model, 0x40020400, BUS_AHB1, 1, 0},
    [GPIOC] = {"GPIOC", &gpio_model, 0x40020800, BUS_AHB1, 2, 0},
    [GPIOD] = {"GPIOD", &gpio_model, 0x40020C00, BUS_AHB1, 3, 0},
    [GPIOE] = {"GPIOE", &gpio_model, 0x40021000, BUS_AHB1, 4, 0},
    [GPIOH] = {"GPIOH", &gpio_model, 0x40021C00, BUS_AHB1, 7, 0},
    [TIM1] = {"TIM1", &timer_16_model, 0x40010000, BUS_APB2, 0, 25},
    [TIM2] = {"TIM2", &timer_32_model, 0x40000000, BUS_APB1, 0, 28},
    [TIM3] = {"TIM3", &timer_16_model, 0x40000400, BUS_APB1, 1, 29},
    [TIM4] = {"TIM4", &timer_16_model, 0x40000800, BUS_APB1, 2, 30},
    [TIM5] = {"TIM5", &timer_32_model, 0x40000C00, BUS_APB1, 3, 50},
    [TIM9] = {"TIM9", &timer_16_model, 0x40014000, BUS_APB2, 16, 24},
    [TIM10] = {"TIM10", &timer_16_model, 0x40014400, BUS_APB2, 17, 25},
    [TIM11] = {"TIM11", &timer_16_model, 0x40014800, BUS_APB2, 18, 26},
    [ADC1] = {"ADC1", &adc_model, 0x40012000, BUS_APB2, 8, 18},
    [ADC_COMMON] = {"ADC_Common", &adc_common_model, 0x40012300, BUS_APB2, 8, 0},
    [DMA1] = {"DMA1", &dma_model, 0x40026000, BUS_AHB1, 21, 11},
    [DMA2] = {"DMA2", &dma_model, 0x40026400, BUS_AHB1, 22, 56},
    [I2C1] = {"I2C1", &i2c_model, 0x40005400, BUS_APB1, 21, 31},
    [USART1] = {"USART1", &usart_model, 0x40011000, BUS_APB2, 4, 37},
    [USART2] = {"USART2", &usart_model, 0x40004400, BUS_APB1, 17, 38},
    [USART6] = {"USART6", &usart_model, 0x40011400, BUS_APB2, 5, 71},
    [NVIC] = {"NVIC", &nvic_model, 0xE000E100, BUS_CORE, 0, 0},
    [SCB] = {"SCB", &scb_model, 0xE000ED00, BUS_CORE, 0, 0},
    [SYSTICK] = {"SysTick", &systick_model, 0xE000E010, BUS_CORE, 0, 0},
    [DWT] = {"DWT", &dwt_model, 0xE0001000, BUS_CORE, 0, 0},
    [ITM] = {"ITM", &itm_model, 0xE0000E00, BUS_CORE, 0, 0},
    [DEBUG_CORE] = {"CoreDebug", &debug_core_model, 0xE000EDF0, BUS_CORE, 0, 0},
    [DBGMCU] = {"DBG", &dbgmcu_model, 0xE0042000, BUS_CORE, 0, 0},
};

const device_site *device_site_of(device_id id) {
    return &sites[id];
}

static bool allocate_parts(chip *self) {
    self->flash = aligned_alloc(PAGE_BYTES, FLASH_BYTES);
    self->ram = aligned_alloc(PAGE_BYTES, RAM_BYTES);
    bool whole = self->flash != NULL && self->ram != NULL;
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        self->devices[id] = device_create(self, id, &sites[id]);
        whole = whole && self->devices[id] != NULL;
    }
    return whole;
}

chip *chip_create(const chip_wiring *wiring, unicycle_error *error) {
    chip *self = calloc(1, sizeof *self);
    if (self == NULL || !allocate_parts(self)) {
        chip_destroy(self);
        unicycle_fail(error, "out of memory");
        return NULL;
    }
    memset(self->flash, 0xFF, FLASH_BYTES);
    self->wiring = *wiring;
    self->lsi_hz = NOMINAL_LSI_HZ;
    self->supply_v = NOMINAL_SUPPLY_V;
    self->pending_reset = RESET_POWER;
    self->cpu = cpu_create(self, error);
    if (self->cpu == NULL) {
        chip_destroy(self);
        return NULL;
    }
    return self;
}

void chip_destroy(chip *self) {
    if (self == NULL) {
        return;
    }
    cpu_destroy(self->cpu);
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        free(self->devices[id]);
    }
    free(self->flash);
    free(self->ram);
    free(self);
}

static void reset(chip *self) {
    const reset_cause cause = self->pending_reset;
    const uint32_t earlier_flags = cause == RESET_POWER ? 0 : rcc_reset_flags(self);
    self->pending_reset = RESET_NONE;
    self->flash_busy_until_ns = 0;
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        device_reset(self->devices[id]);
    }
    rcc_note_reset(self, cause, earlier_flags);
    chip_refresh(self);
    cpu_reset(self->cpu);
    if (cause == RESET_POWER) {
        memset(self->ram, RAM_FILL, RAM_BYTES);
    }
    self->wiring.was_reset(self->wiring.context, cause);
    self->wiring.outputs_changed(self->wiring.context);
}

bool chip_run(chip *self, uint64_t until_ns) {
    while (!self->violated && self->time.now_ns < until_ns) {
        if (self->pending_reset != RESET_NONE) {
            reset(self);
        } else {
            cpu_step(self->cpu, until_ns);
        }
    }
    return !self->violated;
}
