/* A family of chips, as a table: how to set one up, and where its readings are. */
#ifndef UNICYCLE_DRIVERS_IMU_CHIP_H
#define UNICYCLE_DRIVERS_IMU_CHIP_H

#include <unicycle/imu_driver.h>

typedef enum imu_action {
    IMU_IDENTIFY, /* the register must hold one of the identities */
    IMU_WRITE,
    IMU_SET,    /* writes, and reads back */
    IMU_SETTLE, /* gives the chip 0.1 s, which is enough for a reset and for the gyro to start */
    IMU_STREAM  /* the last step, and for good: reads `value` bytes */
} imu_action;

typedef struct imu_step {
    uint8_t action;
    uint8_t device_register;
    uint8_t value;
} imu_step;

/* The steps must leave it at 16 g and 2000 degrees a second. */
struct unicycle_imu_chip {
    const imu_step *steps;
    const uint8_t *identities; /* ends with 0 */
    uint8_t accel_at, gyro_at; /* in the stream's bytes: x, y and z, high byte first */
    uint8_t marker;            /* the stream's first byte, unless the chip was reset; 0 for none */
};

#endif
