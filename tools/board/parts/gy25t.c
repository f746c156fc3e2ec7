#include "parts/gy25t.h"

#include "chip/peripherals/i2c.h"
#include "parts/pins.h"

#include <string.h>

#define FASTEST_CLOCK_HZ 101000.0

enum {
    RELEASED_BYTE = 0xFF,
    CLOCKS_PER_BYTE = 8
};

void gy25t_connect(gy25t *self, chip *mcu, unicycle_world *world) {
    *self = (gy25t){.module = {.time = &mcu->time, .world = world, .index = 0, .big_endian = true},
                    .chip = mcu};
    imu_module_connect(&self->module);
}

void gy25t_power_on(gy25t *self) {
    imu_module_power_on(&self->module);
    self->role = GY25T_IGNORING;
    self->scl_held_until_ns = 0;
}

uint64_t gy25t_hold_ns(const gy25t *self) {
    const uint64_t now_ns = self->chip->time.now_ns;
    return self->scl_held_until_ns > now_ns ? self->scl_held_until_ns - now_ns : 0;
}

static bool stretch_if(gy25t *self, bool acknowledged) {
    if (acknowledged) {
        self->scl_held_until_ns = self->chip->time.now_ns + self->stretch_ns;
    }
    return acknowledged;
}

void gy25t_watch_lines(gy25t *self) {
    const bool scl_high = !net_is_driven(self->chip, NET_SCL, false);
    const bool clocked = self->scl_high && !scl_high && gy25t_hold_ns(self) == 0;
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

static void hold_sda(gy25t *self, unsigned clocks) {
    self->role = GY25T_IGNORING;
    self->clocks_to_free_sda = clocks;
    gy25t_watch_lines(self);
}

void gy25t_start(gy25t *self, double clock_hz) {
    net_require(self->chip, NET_SCL);
    net_require(self->chip, NET_SDA);
    net_require_open_drain(self->chip, NET_SCL);
    net_require_open_drain(self->chip, NET_SDA);
    if (clock_hz > FASTEST_CLOCK_HZ) {
        chip_violation(self->chip, "I2C1 runs at %.0f kHz, and the GY-25T at 100 at most",
                       clock_hz / 1e3);
    }
    self->role = GY25T_AWAITING_ADDRESS;
}

/* Over a line that is held low, the chip's first 1 bit loses the arbitration. */
static bool bus_is_jammed(gy25t *self) {
    if (self->clocks_to_free_sda > 0) {
        i2c_disturb(self->chip, true);
    }
    return self->clocks_to_free_sda > 0;
}

static bool take_address(gy25t *self, uint8_t byte) {
    const bool answers = (byte & ~1) == IMU_ADDRESS && imu_module_responds(&self->module) &&
                         self->chip->time.now_ns >= self->deaf_until_ns;
    if (answers) {
        self->role = (byte & 1) ? GY25T_SENDING : GY25T_AWAITING_REGISTER;
        self->latched_ns = self->module.sampled_ns;
        memcpy(self->latched, self->module.registers, sizeof self->latched);
    }
    return answers;
}

bool gy25t_write(gy25t *self, uint8_t byte) {
    const gy25t_role role = bus_is_jammed(self) ? GY25T_IGNORING : self->role;
    self->role = GY25T_IGNORING;
    if (role == GY25T_AWAITING_ADDRESS) {
        return stretch_if(self, take_address(self, byte));
    }
    if (role == GY25T_AWAITING_REGISTER) {
        self->pointer = byte;
    } else if (role != GY25T_RECEIVING || !imu_module_write(&self->module, self->pointer++, byte)) {
        return false;
    }
    self->role = GY25T_RECEIVING;
    return stretch_if(self, true);
}

static uint8_t next_byte(const gy25t *self) {
    return self->pointer < IMU_REGISTERS ? self->latched[self->pointer] : 0;
}

uint8_t gy25t_read(gy25t *self, bool acknowledged) {
    if (self->pointer == IMU_GYRO && self->upset != I2C_CALM) {
        i2c_disturb(self->chip, self->upset == I2C_GLITCH);
        if (self->upset == I2C_GLITCH) {
            hold_sda(self, CLOCKS_PER_BYTE);
        }
        self->upset = I2C_CALM;
    }
    if (bus_is_jammed(self) || self->role != GY25T_SENDING) {
        return self->sda_high ? RELEASED_BYTE : 0;
    }
    const uint8_t byte = next_byte(self);
    if (++self->pointer == IMU_EXTRAS) {
        imu_module_note_delivery(&self->module,
                                 (imu_delivery){self->latched_ns, self->chip->time.now_ns});
    }
    self->role = stretch_if(self, acknowledged) ? GY25T_SENDING : GY25T_IGNORING;
    return byte;
}

/* After an acknowledged byte the module is already sending the next, and a 0 bit blocks the STOP.
 */
void gy25t_stop(gy25t *self) {
    unsigned zeros = 0;
    while (self->role == GY25T_SENDING && zeros < CLOCKS_PER_BYTE &&
           !(next_byte(self) << zeros & 0x80)) {
        zeros++;
    }
    hold_sda(self, zeros > 0 ? zeros : self->clocks_to_free_sda);
}
