/* I2C1 as a master. Interrupts do all the work: the transfers, their timeouts, and the recovery of
 * the bus after a failure. */
#ifndef UNICYCLE_STM32F4_I2C_H
#define UNICYCLE_STM32F4_I2C_H

#include <stddef.h>
#include <unicycle/imu_driver.h>

typedef struct i2c_job {
    unicycle_bus_transfer *transfer; /* null for none */
    bool succeeded;
    uint32_t arrival_us; /* as it would have been, had the device not held the data back */
} i2c_job;

/* At 400 kHz if `fast`, and else at 100. Begins by clocking the bus free, because a reset may have
 * left a device in mid-byte. */
void unicycle_i2c_start(bool fast);

/* Only then may the jobs be looked at, and the next ones begin. */
bool unicycle_i2c_is_idle(void);

/* Carries out the jobs in turn, timed to end just before `deadline_us`. They stay in place. A read
 * of fewer than three registers reads three. */
void unicycle_i2c_begin(i2c_job *jobs, size_t count, uint32_t deadline_us);

/* For the timer's interrupt handler. */
void unicycle_i2c_on_alarm(void);

#endif
