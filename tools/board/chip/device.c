#include "chip/device.h"

#include "chip/peripherals.h"

#include <stdlib.h>
#include <string.h>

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
