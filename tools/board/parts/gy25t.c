#include "parts/gy25t.h"

#include <string.h>

static bool begin(void *part, uint8_t address_byte) {
    gy25t *self = part;
    if ((address_byte & ~1) != IMU_ADDRESS || !imu_module_responds(&self->module)) {
        return false;
    }
    self->awaits_register = true;
    self->latched_ns = self->module.sampled_ns;
    memcpy(self->latched, self->module.registers, sizeof self->latched);
    return true;
}

static bool take(void *part, uint8_t byte) {
    gy25t *self = part;
    if (!self->awaits_register) {
        return imu_module_write(&self->module, self->pointer++, byte);
    }
    self->awaits_register = false;
    self->pointer = byte;
    return true;
}

static uint8_t peek(const void *part) {
    const gy25t *self = part;
    return self->pointer < IMU_REGISTERS ? self->latched[self->pointer] : 0;
}

static void sent(void *part) {
    gy25t *self = part;
    if (++self->pointer == IMU_EXTRAS) {
        imu_module_note_delivery(&self->module,
                                 (imu_delivery){self->latched_ns, self->module.time->now_ns});
    }
}

i2c_device gy25t_connect(gy25t *self, chip *mcu, unicycle_world *world, size_t index) {
    *self =
        (gy25t){.module = {.time = &mcu->time, .world = world, .index = index, .big_endian = true}};
    imu_module_connect(&self->module);
    return (i2c_device){self, "GY-25T", 100e3, begin, take, peek, sent};
}
