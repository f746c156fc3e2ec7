#include "invensense/invensense.h"

#include "support/units.h"

#include <string.h>

enum {
    START_UP_US = 100000,
    GYRO_START_UP_US = 60000,

    /* Of the two power registers, which follow each other. */
    RESET_BIT = 0x80,
    SLEEP_BIT = 0x40,
    CLOCK_BITS = 0x07, /* all set stops the clock */
    ACCEL_X_STANDBY_BIT = 0x20,
    GYRO_X_STANDBY_BIT = 0x04,

    ICM_BANK_SELECT = 0x7F
};

/* Where things are in bank 0, and what they hold after a reset. */
static const struct layout {
    uint8_t who_am_i, identity;
    uint8_t power, power_at_reset;
    uint8_t accel, gyro;
} layouts[] = {
    [INVENSENSE_MPU6050] = {117, 0x68, 0x6B, 0x40, 0x3B, 0x43},
    [INVENSENSE_MPU6500] = {117, 0x70, 0x6B, 0x01, 0x3B, 0x43},
    [INVENSENSE_ICM20948] = {0, 0xEA, 0x06, 0x41, 0x2D, 0x33},
};

typedef struct settings {
    double rate_hz;
    unsigned accel_range, gyro_range; /* 0 to 3 */
} settings;

static settings settings_of(const invensense *self) {
    if (self->kind == INVENSENSE_ICM20948) {
        const uint8_t *bank = self->registers[2];
        const uint8_t divider = bank[0x00], gyro = bank[0x01], accel = bank[0x14];
        return (settings){gyro & 1 ? 1125.0 / (1 + divider) : 9000.0, accel >> 1 & 3,
                          gyro >> 1 & 3};
    }
    const uint8_t *bank = self->registers[0];
    const uint8_t divider = bank[0x19], filter = bank[0x1A] & 7;
    const uint8_t gyro = bank[0x1B], accel = bank[0x1C];
    return (settings){(filter == 0 || filter == 7 ? 8000.0 : 1000.0) / (1 + divider),
                      accel >> 3 & 3, gyro >> 3 & 3};
}

static bool is_awake(const invensense *self) {
    const uint8_t power = self->registers[0][layouts[self->kind].power];
    return (power & SLEEP_BIT) == 0 && (power & CLOCK_BITS) != CLOCK_BITS;
}

static void apply_settings(const invensense *self) {
    const settings set = settings_of(self);
    unicycle_world_advance(self->world, self->now_us);
    unicycle_world_configure_imu(self->world, self->index, set.rate_hz,
                                 (2 << set.accel_range) * UNICYCLE_MPS2_PER_G,
                                 (250 << set.gyro_range) * UNICYCLE_RAD_PER_DEG);
}

void invensense_power_on(invensense *self, uint64_t now_us) {
    const struct layout *layout = &layouts[self->kind];
    memset(self->registers, 0, sizeof self->registers);
    self->registers[0][layout->who_am_i] = layout->identity;
    self->registers[0][layout->power] = layout->power_at_reset;
    self->registers[2][0x01] = self->registers[2][0x14] = 1; /* an ICM's filters are on */
    self->bank = 0;
    self->now_us = self->woken_us = now_us;
    self->answers_us = now_us + START_UP_US;
    apply_settings(self);
}

static void put_vector(invensense *self, unsigned first, const int16_t counts[3], unsigned off,
                       unsigned x_bit) {
    for (unsigned i = 0; i < 3; i++) {
        const uint16_t word = (off & x_bit >> i) != 0 ? 0 : (uint16_t)counts[i];
        self->registers[0][first + 2 * i] = (uint8_t)(word >> 8);
        self->registers[0][first + 2 * i + 1] = (uint8_t)word;
    }
}

static void latch(invensense *self, const unicycle_raw_sample *sample) {
    const struct layout *layout = &layouts[self->kind];
    const unsigned standby = self->registers[0][layout->power + 1];
    const bool gyro_runs = self->now_us >= self->woken_us + GYRO_START_UP_US;
    put_vector(self, layout->accel, sample->accel, standby, ACCEL_X_STANDBY_BIT);
    put_vector(self, layout->gyro, sample->gyro, gyro_runs ? standby : ~0U, GYRO_X_STANDBY_BIT);
    self->sampled_us = sample->time_us;
}

bool invensense_begin(invensense *self, uint8_t address_byte, uint64_t now_us) {
    if (address_byte >> 1 != self->address || now_us < self->answers_us) {
        return false;
    }
    self->now_us = now_us;
    unicycle_world_advance(self->world, now_us);
    const unicycle_raw_sample *sample = unicycle_world_imu(self->world, self->index);
    const double overdue_us = 2e6 / settings_of(self).rate_hz;
    if ((double)now_us - (double)sample->time_us > overdue_us + 1000.0) {
        return false; /* the world keeps it silent */
    }
    self->awaits_register = (address_byte & 1) == 0;
    if (!self->awaits_register && is_awake(self)) {
        latch(self, sample);
    }
    return true;
}

static bool is_read_only(const invensense *self, unsigned index) {
    const struct layout *layout = &layouts[self->kind];
    return self->bank == 0 &&
           (index == layout->who_am_i || (index >= layout->accel && index < layout->gyro + 6U));
}

static void set_power(invensense *self, uint8_t value) {
    if (value & RESET_BIT) {
        invensense_power_on(self, self->now_us);
        return;
    }
    if (!is_awake(self)) {
        self->woken_us = self->now_us;
    }
    self->registers[0][layouts[self->kind].power] = value;
}

void invensense_write(invensense *self, uint8_t byte) {
    if (self->awaits_register) {
        self->awaits_register = false;
        self->pointer = byte;
        return;
    }
    const unsigned index = self->pointer++ % INVENSENSE_REGISTERS;
    if (self->kind == INVENSENSE_ICM20948 && index == ICM_BANK_SELECT) {
        self->bank = byte >> 4 & 3;
        self->registers[self->bank][index] = byte;
    } else if (self->bank == 0 && index == layouts[self->kind].power) {
        set_power(self, byte);
    } else if (is_awake(self) && !is_read_only(self, index)) {
        self->registers[self->bank][index] = byte;
        apply_settings(self);
    }
}

uint8_t invensense_peek(const invensense *self) {
    return self->registers[self->bank][self->pointer % INVENSENSE_REGISTERS];
}

uint8_t invensense_read(invensense *self) {
    const uint8_t byte = invensense_peek(self);
    self->pointer++;
    return byte;
}

bool invensense_gave_sample(const invensense *self) {
    return self->bank == 0 && self->pointer == layouts[self->kind].gyro + 6;
}
