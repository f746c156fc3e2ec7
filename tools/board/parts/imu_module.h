/* What the GY-25T and the GY-95T share: a file of registers over one of the world's IMUs. */
#ifndef TOOLS_BOARD_PARTS_IMU_MODULE_H
#define TOOLS_BOARD_PARTS_IMU_MODULE_H

#include "chip/chip.h"
#include "world/world.h"

enum {
    IMU_ADDRESS = 0xA4, /* on both buses; over I2C it is 0x52 and the direction bit */
    IMU_RATE = 0x02,
    IMU_ANSWERS_ONLY = 0x03,
    IMU_COMMAND = 0x05,
    IMU_RANGES = 0x07,
    IMU_ACCEL = 0x08, /* the settings end here */
    IMU_GYRO = 0x0E,
    IMU_EXTRAS = 0x14, /* angles, temperature and compass, which all read 0 */
    IMU_REGISTERS = 0x2D
};

/* A sample that has crossed the bus. */
typedef struct imu_delivery {
    uint64_t sampled_ns;
    uint64_t arrives_ns;
} imu_delivery;

typedef struct imu_module {
    timeline *time;
    unicycle_world *world;
    size_t index;
    bool big_endian;
    void (*sampled)(void *owner); /* may be null */
    void *owner;

    timeline_alarm alarm;
    uint64_t ready_ns;
    uint64_t sampled_ns;       /* of the sample in the registers */
    bool silent;               /* its last sample did not come */
    imu_delivery delivered[2]; /* the latest first */
    uint8_t saved[IMU_ACCEL];
    uint8_t registers[IMU_REGISTERS];
} imu_module;

/* Gives a module with its first six fields set the maker's settings. */
void imu_module_connect(imu_module *self);

/* It starts up with its saved settings. */
void imu_module_power_on(imu_module *self);

/* False while it starts up, and while the world keeps it silent. */
bool imu_module_responds(const imu_module *self);

/* False unless the register is a setting and the value fits it. */
bool imu_module_write(imu_module *self, unsigned index, uint8_t value);

void imu_module_note_delivery(imu_module *self, imu_delivery delivery);

/* When the newest sample that the chip has received was taken; 0 without one. */
uint64_t imu_module_newest_received_ns(const imu_module *self);

#endif
