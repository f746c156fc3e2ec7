/* The peripheral models, and what each offers to the others and to the board. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_H

#include "chip/chip.h"

/* bus.c: loads and stores of 1, 2 or 4 bytes outside flash and RAM. */
uint32_t bus_read(chip *mcu, uint32_t address, unsigned size);
void bus_write(chip *mcu, uint32_t address, unsigned size, uint32_t value);

/* rcc.c */
extern const device_model rcc_model;
uint32_t rcc_bus_hz(const chip *mcu, device_bus bus);
uint32_t rcc_timer_hz(const chip *mcu, device_bus bus);
bool rcc_is_clocked(const device *peripheral);
bool rcc_holds_in_reset(const device *peripheral);
void rcc_check_limits(chip *mcu);
uint32_t rcc_reset_flags(const chip *mcu);
void rcc_note_reset(chip *mcu, reset_cause cause, uint32_t earlier_flags);

/* pwr.c */
extern const device_model pwr_model;
uint32_t pwr_fastest_hz(const chip *mcu);

/* flash.c */
extern const device_model flash_model;
enum {
    FLASH_SECTORS = 8
};
/* Sector FLASH_SECTORS gives the end of the last. */
uint32_t flash_sector_offset(unsigned sector);
unsigned flash_wait_states(const chip *mcu);
void flash_program(chip *mcu, uint32_t address, unsigned size, uint32_t value);

/* iwdg.c, crc.c */
extern const device_model iwdg_model, crc_model;

/* gpio.c */
extern const device_model gpio_model, gpio_a_model, gpio_b_model;
typedef enum pin_mode {
    PIN_INPUT,
    PIN_OUTPUT,
    PIN_ALTERNATE,
    PIN_ANALOG
} pin_mode;
typedef struct pin_state {
    pin_mode mode;
    unsigned function; /* in PIN_ALTERNATE mode */
    bool open_drain;
    bool high; /* its bit in the output register */
} pin_state;
pin_state gpio_pin(const chip *mcu, pin_id pin);
uint32_t gpio_levels(chip *mcu, unsigned port);

/* exti.c */
extern const device_model exti_model, syscfg_model;
/* Looks for edges. Call it when the level of a pin may have changed. */
void exti_watch_pins(chip *mcu);

/* timer.c */
extern const device_model timer_16_model, timer_32_model;
enum {
    TIMER_COUNT_OFFSET = 0x24,
    TIMER_COMPARE_OFFSET = 0x34, /* of channel 1; the others follow */
    TIMER_TRIGGER_OUTPUT = 0     /* beside channels 1 to 4, as a source of ADC triggers */
};
bool timer_counts_encoder(const chip *mcu, device_id id);
/* The share of the time that channel 1 to 4 is high; 0 if it is off. */
double timer_duty(const chip *mcu, device_id id, unsigned channel);

/* adc.c */
extern const device_model adc_model, adc_common_model;
bool adc_listens_to(const chip *mcu, device_id timer, unsigned source);
void adc_trigger(chip *mcu);

/* dma.c */
extern const device_model dma_model;
/* Sets a peripheral's request line, and moves data for as long as it stays set. */
void dma_request(device *peripheral, dma_direction direction, bool wanted);
/* The items left in the stream that serves that request. */
uint32_t dma_items_left(const device *peripheral, dma_direction direction);

/* i2c.c */
extern const device_model i2c_model;
/* Tells the peripheral what others do to its lines. */
void i2c_lines_changed(chip *mcu, bool scl_high, bool sda_high);
/* It sees a misplaced START or STOP, and may lose the bus over it. */
void i2c_disturb(chip *mcu, bool loses_arbitration);

/* usart.c */
extern const device_model usart_model;
typedef struct usart_format {
    bool receiving;
    double baud;
    bool is_8n1; /* eight data bits and no parity */
} usart_format;
usart_format usart_format_of(const chip *mcu, device_id id);
/* A byte's stop bit has arrived, and the line may fall idle after it. */
void usart_receive(chip *mcu, device_id id, uint8_t byte, bool is_last);
/* Leaves the flags as they are after bytes that nothing took. */
void usart_overrun(chip *mcu, device_id id);

/* nvic.c: exceptions go by number, and interrupt n is exception 16 + n. */
extern const device_model nvic_model;
enum {
    EXCEPTION_NMI = 2,
    EXCEPTION_HARD_FAULT = 3,
    EXCEPTION_SVCALL = 11,
    EXCEPTION_PENDSV = 14,
    EXCEPTION_SYSTICK = 15,
    EXCEPTION_IRQ0 = 16,
    THREAD_PRIORITY = 256
};
void nvic_set_line(const device *source, unsigned irq, bool high);
void nvic_set_pending(chip *mcu, unsigned exception, bool pending);
bool nvic_is_pending(const chip *mcu, unsigned exception);
/* The most urgent exception that is pending and enabled, or 0. */
unsigned nvic_next(const chip *mcu);
/* Whether an exception preempts the active ones, and a mask at `mask_priority`. */
bool nvic_preempts(const chip *mcu, unsigned exception, int mask_priority);
void nvic_set_active(chip *mcu, unsigned exception, bool active);

/* scb.c */
extern const device_model scb_model;
uint32_t scb_vector_table(const chip *mcu);
int scb_handler_priority(const chip *mcu, unsigned exception);
/* The bits of a priority that decide preemption. */
int scb_group_mask(const chip *mcu);
bool scb_fpu_enabled(const chip *mcu);
bool scb_sleeps_on_exit(const chip *mcu);
void scb_note_hard_fault(chip *mcu);

/* systick.c, debug.c */
extern const device_model systick_model, dwt_model, itm_model, debug_core_model, dbgmcu_model;

#endif
