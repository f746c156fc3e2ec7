/* Registers and their fields. A field is named by its mask. */
#ifndef UNICYCLE_STM32F4_BITS_H
#define UNICYCLE_STM32F4_BITS_H

#include <stdbool.h>
#include <stdint.h>

typedef volatile uint32_t reg32;

#define BIT(position) (UINT32_C(1) << (position))
#define BITS(position, width) ((BIT(width) - 1) << (position))

/* `value`, moved to the place of a field. */
#define FIELD(mask, value) ((uint32_t)(value) * ((mask) & -(mask)))

static inline void set_field(reg32 *reg, uint32_t mask, uint32_t value) {
    *reg = (*reg & ~mask) | FIELD(mask, value);
}

/* Whether a field comes to hold `value` within so many reads. A read takes over four cycles. */
static inline bool await_field(const reg32 *reg, uint32_t mask, uint32_t value, uint32_t reads) {
    while ((*reg & mask) != FIELD(mask, value)) {
        if (reads-- == 0) {
            return false;
        }
    }
    return true;
}

#endif
