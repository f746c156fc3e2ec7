/** @file
 * @brief Drivers for IMUs on I2C. They know no processor, and never wait.
 *
 * A driver only says which transfer it wants next. The port carries that out, in the background or
 * at once, and tells the driver how it ended. One transfer a tick is enough:
 *
 * @code
 * unicycle_bus_transfer *transfer = unicycle_imu_driver_next(&driver, now_us());
 * if (transfer != NULL) {
 *     const bool succeeded = my_i2c(transfer);
 *     unicycle_imu_driver_finish(&driver, succeeded, now_us(), &inputs->imus[0]);
 * }
 * @endcode
 *
 * The driver identifies the chip, resets it, wakes it, sets it to 16 g, 2000 degrees a second and
 * about 1000 samples a second, and reads each setting back. After 0.1 s without a good sample it
 * starts again, which also mends a chip that has been reset.
 */
#ifndef UNICYCLE_IMU_DRIVER_H
#define UNICYCLE_IMU_DRIVER_H

#include <unicycle/imu.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The most that a transfer reads. */
#define UNICYCLE_BUS_MOST_BYTES 17

/** Send `first_register`. Then send `bytes` in the same message, or read them in a second one. */
typedef struct unicycle_bus_transfer {
    uint8_t address;                        /**< The device's 7 bits. */
    uint8_t first_register;                 /**< Where `bytes` begin. */
    uint8_t count;                          /**< Of `bytes`. A write has one. */
    bool is_write;                          /**< Otherwise the port fills `bytes`. */
    uint8_t bytes[UNICYCLE_BUS_MOST_BYTES]; /**< The registers' values. */
} unicycle_bus_transfer;

/** A family of chips. A program links only those that it names. */
typedef struct unicycle_imu_chip unicycle_imu_chip;

/** The MPU6050, MPU6500, MPU9250 and their clones. The bus may run at 400 kHz. */
extern const unicycle_imu_chip unicycle_mpu6050;

/** The ICM-20948. The bus may run at 400 kHz. */
extern const unicycle_imu_chip unicycle_icm20948;

/** One IMU. Its fields are private. */
typedef struct unicycle_imu_driver {
    /** @cond */
    const unicycle_imu_chip *chip;
    unicycle_bus_transfer transfer;
    uint32_t progress_us; /* when the last step was done, or the last sample came */
    uint8_t readings[12]; /* of that sample */
    uint8_t step;
    bool reads_back;
    bool searches;
    /** @endcond */
} unicycle_imu_driver;

/**
 * Prepares a driver. It uses no bus yet.
 *
 * @param[out] driver Needs no other memory.
 * @param chip `&unicycle_mpu6050` or `&unicycle_icm20948`.
 * @param address 0x68 with the chip's AD0 pin low, 0x69 with it high, or 0 to try both.
 */
void unicycle_imu_driver_init(unicycle_imu_driver *driver, const unicycle_imu_chip *chip,
                              uint8_t address);

/** The transfer to carry out before the next call, or null while the chip needs time. */
unicycle_bus_transfer *unicycle_imu_driver_next(unicycle_imu_driver *driver, uint64_t now_us);

/**
 * Ends the transfer that unicycle_imu_driver_next() gave.
 *
 * @param driver Its owner.
 * @param succeeded Whether the device acknowledged, and every byte crossed the bus.
 * @param time_us When it ended, on the clock of unicycle_inputs::time_us.
 * @param[out] sample Overwritten if the transfer brought a new sample, and else left alone.
 */
void unicycle_imu_driver_finish(unicycle_imu_driver *driver, bool succeeded, uint64_t time_us,
                                unicycle_imu_sample *sample);

#ifdef __cplusplus
}
#endif

#endif
