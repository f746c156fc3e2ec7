/* An emulated MPU6050, MPU6500 or ICM-20948: an I2C device over one of the world's IMUs. It knows
 * no processor, so any emulator can use it.
 *
 * It is written from the register lists of Linux, ArduPilot and PX4, and is as awkward as users
 * report: it does not answer for 0.1 s after a reset, it loses settings while it sleeps, and its
 * gyro reads 0 for 60 ms after it wakes. The low-pass and the delay are the robot file's. There
 * is no FIFO, interrupt, temperature or compass. */
#ifndef TOOLS_BOARD_INVENSENSE_INVENSENSE_H
#define TOOLS_BOARD_INVENSENSE_INVENSENSE_H

#include "world/world.h"

typedef enum invensense_kind {
    INVENSENSE_MPU6050,
    INVENSENSE_MPU6500, /* often sold as an MPU6050; it starts awake */
    INVENSENSE_ICM20948
} invensense_kind;

enum {
    INVENSENSE_BANKS = 4,
    INVENSENSE_REGISTERS = 128
};

/* Set the first four fields, and call invensense_power_on(). */
typedef struct invensense {
    invensense_kind kind;
    uint8_t address; /* 0x68 or 0x69 */
    unicycle_world *world;
    size_t index; /* of the world's IMU */

    uint64_t now_us;     /* when the message began */
    uint64_t answers_us; /* from when it acknowledges */
    uint64_t woken_us;
    uint64_t sampled_us; /* of the sample in the registers */
    bool awaits_register;
    uint8_t pointer;
    uint8_t bank;
    uint8_t registers[INVENSENSE_BANKS][INVENSENSE_REGISTERS];
} invensense;

/* Also what a dip in its supply does. */
void invensense_power_on(invensense *self, uint64_t now_us);

/* The first byte after a START: an address and the read bit. Advances the world to `now_us`, and
 * returns whether the chip acknowledges. Only then may the message go on. */
bool invensense_begin(invensense *self, uint8_t address_byte, uint64_t now_us);

void invensense_write(invensense *self, uint8_t byte);

/* All the bytes of one message are of one sample. */
uint8_t invensense_read(invensense *self);

/* What invensense_read() would give. */
uint8_t invensense_peek(const invensense *self);

/* Whether the byte just read was the gyro's last. */
bool invensense_gave_sample(const invensense *self);

#endif
