/* The interrupt controller: which exceptions are pending and active, and which comes first. */
#ifndef TOOLS_BOARD_CHIP_SYSTEM_NVIC_H
#define TOOLS_BOARD_CHIP_SYSTEM_NVIC_H

#include "chip/base/device.h"

extern const device_model nvic_model;

/* Exceptions go by number, and interrupt n is exception 16 + n. */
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

/* The system control block holds the registers for these two. Both are 0 after a reset. */
void nvic_set_handler_priority(chip *mcu, unsigned exception, unsigned priority);
void nvic_set_priority_grouping(chip *mcu, unsigned prigroup);

#endif
