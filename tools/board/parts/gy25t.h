/* A GY-25T, on I2C. */
#ifndef TOOLS_BOARD_PARTS_GY25T_H
#define TOOLS_BOARD_PARTS_GY25T_H

#include "parts/i2c_bus.h"
#include "parts/imu_module.h"

typedef struct gy25t {
    imu_module module;
    bool awaits_register;
    unsigned pointer;
    uint64_t latched_ns;
    uint8_t latched[IMU_REGISTERS]; /* so that a read never mixes two samples */
} gy25t;

/* It is the world's IMU `index`, and starts up with its module. */
i2c_device gy25t_connect(gy25t *self, chip *mcu, unicycle_world *world, size_t index);

#endif
