/* The I2C bus: its two lines, its faults, and the devices on it. */
#ifndef TOOLS_BOARD_PARTS_I2C_BUS_H
#define TOOLS_BOARD_PARTS_I2C_BUS_H

#include "chip/chip.h"

enum {
    I2C_MOST_DEVICES = 2
};

/* A device, byte by byte. */
typedef struct i2c_device {
    void *part;
    const char *name;
    double fastest_hz;
    bool (*begin)(void *part, uint8_t address_byte); /* these two return the acknowledge */
    bool (*write)(void *part, uint8_t byte);
    uint8_t (*peek)(const void *part); /* the byte that it sends next */
    void (*sent)(void *part);
} i2c_device;

typedef enum i2c_role {
    I2C_IGNORING,
    I2C_AWAITING_ADDRESS,
    I2C_RECEIVING,
    I2C_SENDING
} i2c_role;

typedef enum i2c_upset {
    I2C_CALM,
    I2C_FALSE_ERROR, /* the chip reports a bus error, and the transfer goes on */
    I2C_GLITCH       /* both sides lose step, and the device is left holding SDA low */
} i2c_upset;

/* Starts from zeros, with `chip` and the devices set. */
typedef struct i2c_bus {
    chip *chip;
    i2c_device devices[I2C_MOST_DEVICES];
    size_t device_count;

    /* Faults. */
    uint64_t deaf_until_ns;      /* of the first device */
    unsigned clocks_to_free_sda; /* SDA is held low until SCL has fallen this often */
    i2c_upset upset;             /* strikes in the middle of the next read of a sample */
    uint64_t stretch_ns;         /* SCL is held low for this long after each acknowledge */

    uint64_t scl_held_until_ns;
    const i2c_device *addressed;
    i2c_role role;
    unsigned bytes_sent; /* in this message */
    bool scl_high;
    bool sda_high;
} i2c_bus;

void i2c_bus_power_on(i2c_bus *self);

/* Follows what the chip does to SCL and SDA as plain pins. */
void i2c_bus_watch_lines(i2c_bus *self);

/* As the functions of chip_wiring. */
void i2c_bus_start(i2c_bus *self, double clock_hz);
bool i2c_bus_write(i2c_bus *self, uint8_t byte);
uint8_t i2c_bus_read(i2c_bus *self, bool acknowledged);
void i2c_bus_stop(i2c_bus *self);
uint64_t i2c_bus_hold_ns(const i2c_bus *self);

#endif
