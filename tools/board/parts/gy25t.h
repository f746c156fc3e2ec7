/* IMU 1, a GY-25T, and the I2C bus that it hangs on. */
#ifndef TOOLS_BOARD_PARTS_GY25T_H
#define TOOLS_BOARD_PARTS_GY25T_H

#include "parts/imu_module.h"

typedef enum gy25t_role {
    GY25T_IGNORING,
    GY25T_AWAITING_ADDRESS,
    GY25T_AWAITING_REGISTER,
    GY25T_RECEIVING,
    GY25T_SENDING
} gy25t_role;

typedef enum i2c_upset {
    I2C_CALM,
    I2C_FALSE_ERROR, /* the chip reports a bus error, and the transfer goes on */
    I2C_GLITCH       /* both sides lose step, and the module is left holding SDA low */
} i2c_upset;

typedef struct gy25t {
    imu_module module;
    chip *chip;

    /* Faults. */
    uint64_t deaf_until_ns;
    unsigned clocks_to_free_sda; /* it holds SDA low until SCL has fallen this often */
    i2c_upset upset;             /* strikes in the middle of the next read */
    uint64_t stretch_ns;         /* it holds SCL low for this long after each acknowledge */

    uint64_t scl_held_until_ns;
    gy25t_role role;
    unsigned pointer;
    uint64_t latched_ns;
    uint8_t latched[IMU_REGISTERS]; /* so that a read never mixes two samples */
    bool scl_high;
    bool sda_high;
} gy25t;

void gy25t_connect(gy25t *self, chip *mcu, unicycle_world *world);
void gy25t_power_on(gy25t *self);

/* Follows what the chip does to SCL and SDA as plain pins. */
void gy25t_watch_lines(gy25t *self);

/* As the functions of chip_wiring. */
void gy25t_start(gy25t *self, double clock_hz);
bool gy25t_write(gy25t *self, uint8_t byte);
uint8_t gy25t_read(gy25t *self, bool acknowledged);
void gy25t_stop(gy25t *self);
uint64_t gy25t_hold_ns(const gy25t *self);

#endif
