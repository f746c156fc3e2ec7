#include "parts/i2c_bus.h"

#include "chip/peripherals/i2c.h"
#include "parts/pins.h"

#define CLOCK_TOLERANCE 1.01

enum {
    RELEASED_BYTE = 0xFF,
    CLOCKS_PER_BYTE = 8,
    BYTES_BEFORE_UPSET = 6
};

void i2c_bus_power_on(i2c_bus *self) {
    self->role = I2C_IGNORING;
    self->scl_held_until_ns = 0;
}

uint64_t i2c_bus_hold_ns(const i2c_bus *self) {
    const uint64_t now_ns = self->chip->time.now_ns;
    return self->scl_held_until_ns > now_ns ? self->scl_held_until_ns - now_ns : 0;
}

static bool stretch_if(i2c_bus *self, bool acknowledged) {
    if (acknowledged) {
        self->scl_held_until_ns = self->chip->time.now_ns + self->stretch_ns;
    }
    return acknowledged;
}

void i2c_bus_watch_lines(i2c_bus *self) {
    const bool scl_high = !net_is_driven(self->chip, NET_SCL, false);
    const bool clocked = self->scl_high && !scl_high && i2c_bus_hold_ns(self) == 0;
    if (clocked && self->clocks_to_free_sda > 0) {
        self->clocks_to_free_sda--;
    }
    if (self->clocks_to_free_sda > 0 && net_is_driven(self->chip, NET_SDA, true)) {
        net_require_open_drain(self->chip, NET_SDA);
    }
    self->scl_high = scl_high;
    self->sda_high = self->clocks_to_free_sda == 0 && !net_is_driven(self->chip, NET_SDA, false);
    i2c_lines_changed(self->chip, self->scl_high, self->sda_high);
}

static void hold_sda(i2c_bus *self, unsigned clocks) {
    self->role = I2C_IGNORING;
    self->clocks_to_free_sda = clocks;
    i2c_bus_watch_lines(self);
}

void i2c_bus_start(i2c_bus *self, double clock_hz) {
    net_require(self->chip, NET_SCL);
    net_require(self->chip, NET_SDA);
    net_require_open_drain(self->chip, NET_SCL);
    net_require_open_drain(self->chip, NET_SDA);
    for (size_t i = 0; i < self->device_count; i++) {
        const i2c_device *on_bus = &self->devices[i];
        if (clock_hz > CLOCK_TOLERANCE * on_bus->fastest_hz) {
            chip_violation(self->chip, "I2C1 runs at %.0f kHz, and the %s at %.0f at most",
                           clock_hz / 1e3, on_bus->name, on_bus->fastest_hz / 1e3);
        }
    }
    self->role = I2C_AWAITING_ADDRESS;
}

/* Over a line that is held low, the chip's first 1 bit loses the arbitration. */
static bool bus_is_jammed(i2c_bus *self) {
    if (self->clocks_to_free_sda > 0) {
        i2c_disturb(self->chip, true);
    }
    return self->clocks_to_free_sda > 0;
}

static bool take_address(i2c_bus *self, uint8_t byte) {
    const size_t first = self->chip->time.now_ns < self->deaf_until_ns ? 1 : 0;
    for (size_t i = first; i < self->device_count; i++) {
        if (self->devices[i].begin(self->devices[i].part, byte)) {
            self->addressed = &self->devices[i];
            self->role = (byte & 1) ? I2C_SENDING : I2C_RECEIVING;
            self->bytes_sent = 0;
            return true;
        }
    }
    return false;
}

bool i2c_bus_write(i2c_bus *self, uint8_t byte) {
    const i2c_role role = bus_is_jammed(self) ? I2C_IGNORING : self->role;
    self->role = I2C_IGNORING;
    if (role == I2C_AWAITING_ADDRESS) {
        return stretch_if(self, take_address(self, byte));
    }
    if (role != I2C_RECEIVING || !self->addressed->write(self->addressed->part, byte)) {
        return false;
    }
    self->role = I2C_RECEIVING;
    return stretch_if(self, true);
}

static uint8_t next_byte(const i2c_bus *self) {
    return self->addressed->peek(self->addressed->part);
}

uint8_t i2c_bus_read(i2c_bus *self, bool acknowledged) {
    if (self->bytes_sent == BYTES_BEFORE_UPSET && self->upset != I2C_CALM) {
        i2c_disturb(self->chip, self->upset == I2C_GLITCH);
        if (self->upset == I2C_GLITCH) {
            hold_sda(self, CLOCKS_PER_BYTE);
        }
        self->upset = I2C_CALM;
    }
    if (bus_is_jammed(self) || self->role != I2C_SENDING) {
        return self->sda_high ? RELEASED_BYTE : 0;
    }
    const uint8_t byte = next_byte(self);
    self->addressed->sent(self->addressed->part);
    self->bytes_sent++;
    self->role = stretch_if(self, acknowledged) ? I2C_SENDING : I2C_IGNORING;
    return byte;
}

/* After an acknowledged byte the device is already sending the next, and a 0 bit blocks the STOP.
 */
void i2c_bus_stop(i2c_bus *self) {
    unsigned zeros = 0;
    while (self->role == I2C_SENDING && zeros < CLOCKS_PER_BYTE &&
           !(next_byte(self) << zeros & 0x80)) {
        zeros++;
    }
    hold_sda(self, zeros > 0 ? zeros : self->clocks_to_free_sda);
}
