/* I2C1 as the master of one device, at 100 kHz. Interrupts do all the work: a transfer, its
 * timeout, and the recovery of the bus after a failure. */
#ifndef UNICYCLE_STM32F4_I2C_H
#define UNICYCLE_STM32F4_I2C_H

#include <stdbool.h>
#include <stdint.h>

enum {
    I2C_MOST_BYTES = 12
};

/* How long a read of `count` bytes takes, if the device does not stretch the clock. */
#define I2C_READ_US(count) (90U * (3 + (count)) + 100)

typedef struct i2c_reply {
    uint8_t bytes[I2C_MOST_BYTES];
    uint8_t count;        /* 0 after a write or a failure */
    uint32_t arrival_us;  /* as it would have been, had the device not held the data back */
    uint32_t duration_us; /* of the whole read */
} i2c_reply;

/* Begins by clocking the bus free, because a reset may have left the device in mid-byte. */
void unicycle_i2c_start(void);

/* The result of the last transfer, or null while the bus is in use. The next may then begin. */
const i2c_reply *unicycle_i2c_reply(void);

/* Reads 3 to I2C_MOST_BYTES registers, beginning at `start_us`. */
void unicycle_i2c_read(uint8_t first_register, uint8_t count, uint32_t start_us);

void unicycle_i2c_write(uint8_t device_register, uint8_t value);

/* For the timer's interrupt handler. */
void unicycle_i2c_on_alarm(void);

#endif
