#include "chip/device.h"

#include "chip/peripherals.h"

#include <stdlib.h>
#include <string.h>

static const device_site sites[DEVICE_COUNT] = {
    [RCC] = {"RCC", 0x40023800, &rcc_model, BUS_CORE, 0, 0},
    [PWR] = {"PWR", 0x40007000, &pwr_model, BUS_APB1, 28, 0},
    [FLASH] = {"FLASH", 0x40023C00, &flash_model, BUS_CORE, 0, 4},
    [IWDG] = {"IWDG", 0x40003000, &iwdg_model, BUS_CORE, 0, 0},
    [CRC] = {"CRC", 0x40023000, &crc_model, BUS_AHB1, 12, 0},
    [SYSCFG] = {"SYSCFG", 0x40013800, &syscfg_model, BUS_APB2, 14, 0},
    [EXTI] = {"EXTI", 0x40013C00, &exti_model, BUS_CORE, 0, 6},
    [GPIOA] = {"GPIOA", 0x40020000, &gpio_a_model, BUS_AHB1, 0, 0},
    [GPIOB] = {"GPIOB", 0x40020400, &gpio_b_model, BUS_AHB1, 1, 0},
    [GPIOC] = {"GPIOC", 0x40020800, &gpio_model, BUS_AHB1, 2, 0},
    [GPIOD] = {"GPIOD", 0x40020C00, &gpio_model, BUS_AHB1, 3, 0},
    [GPIOE] = {"GPIOE", 0x40021000, &gpio_model, BUS_AHB1, 4, 0},
    [GPIOH] = {"GPIOH", 0x40021C00, &gpio_model, BUS_AHB1, 7, 0},
    [TIM1] = {"TIM1", 0x40010000, &timer_16_model, BUS_APB2, 0, 25},
    [TIM2] = {"TIM2", 0x40000000, &timer_32_model, BUS_APB1, 0, 28},
    [TIM3] = {"TIM3", 0x40000400, &timer_16_model, BUS_APB1, 1, 29},
    [TIM4] = {"TIM4", 0x40000800, &timer_16_model, BUS_APB1, 2, 30},
    [TIM5] = {"TIM5", 0x40000C00, &timer_32_model, BUS_APB1, 3, 50},
    [TIM9] = {"TIM9", 0x40014000, &timer_16_model, BUS_APB2, 16, 24},
    [TIM10] = {"TIM10", 0x40014400, &timer_16_model, BUS_APB2, 17, 25},
    [TIM11] = {"TIM11", 0x40014800, &timer_16_model, BUS_APB2, 18, 26},
    [ADC1] = {"ADC1", 0x40012000, &adc_model, BUS_APB2, 8, 18},
    [ADC_COMMON] = {"ADC_Common", 0x40012300, &adc_common_model, BUS_APB2, 8, 0},
    [DMA1] = {"DMA1", 0x40026000, &dma_model, BUS_AHB1, 21, 11},
    [DMA2] = {"DMA2", 0x40026400, &dma_model, BUS_AHB1, 22, 56},
    [I2C1] = {"I2C1", 0x40005400, &i2c_model, BUS_APB1, 21, 31},
    [USART1] = {"USART1", 0x40011000, &usart_model, BUS_APB2, 4, 37},
    [USART2] = {"USART2", 0x40004400, &usart_model, BUS_APB1, 17, 38},
    [USART6] = {"USART6", 0x40011400, &usart_model, BUS_APB2, 5, 71},
    [NVIC] = {"NVIC", 0xE000E100, &nvic_model, BUS_CORE, 0, 0},
    [SCB] = {"SCB", 0xE000ED00, &scb_model, BUS_CORE, 0, 0},
    [SYSTICK] = {"SysTick", 0xE000E010, &systick_model, BUS_CORE, 0, 0},
    [DWT] = {"DWT", 0xE0001000, &dwt_model, BUS_CORE, 0, 0},
    [ITM] = {"ITM", 0xE0000E00, &itm_model, BUS_CORE, 0, 0},
    [DEBUG_CORE] = {"CoreDebug", 0xE000EDF0, &debug_core_model, BUS_CORE, 0, 0},
    [DBGMCU] = {"DBG", 0xE0042000, &dbgmcu_model, BUS_CORE, 0, 0},
};

const device_site *device_site_of(device_id id) {
    return &sites[id];
}

static size_t size_of(const device_model *model) {
    return model->size != 0 ? model->size : sizeof(device);
}

static void ring(void *owner) {
    device *self = owner;
    self->site->model->ring(self);
}

device *device_create(chip *owner, device_id id) {
    device *self = calloc(1, size_of(sites[id].model));
    if (self != NULL) {
        self->chip = owner;
        self->id = id;
        self->site = &sites[id];
        self->alarm = (timeline_alarm){.ring = ring, .owner = self};
    }
    return self;
}

void device_reset(device *self) {
    const device_model *model = self->site->model;
    const size_t kept = offsetof(device, wants_dma);
    device_ring_at(self, NEVER);
    memset((char *)self + kept, 0, size_of(model) - kept);
    for (size_t i = 0; i < model->register_count; i++) {
        self->reg[i] = model->registers[i].reset;
    }
}

uint64_t device_now_ns(const device *self) {
    return self->chip->time.now_ns;
}

void device_ring_at(device *self, uint64_t due_ns) {
    timeline_set(&self->chip->time, &self->alarm, due_ns);
}

void device_ring_in(device *self, uint64_t delay_ns) {
    device_ring_at(self, device_now_ns(self) + delay_ns);
}

void device_lacks(device *self, const char *feature) {
    chip_violation(self->chip, "%s: the emulated board does not model %s", self->site->name,
                   feature);
}
