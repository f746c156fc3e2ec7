#include "chip/base/state.h"

#include <stdarg.h>
#include <stdio.h>

void chip_violation(chip *self, const char *format, ...) {
    if (self->violated) {
        return;
    }
    self->violated = true;
    self->violation_ns = self->time.now_ns;
    self->violation_address = self->core.block_address;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->violation.text, sizeof self->violation.text, format, arguments);
    va_end(arguments);
}

static bool within(uint32_t address, uint32_t size, uint32_t base, uint32_t length) {
    return address - base < length && size <= length - (address - base);
}

uint8_t *chip_memory(const chip *self, uint32_t address, uint32_t size) {
    if (within(address, size, RAM_BASE, RAM_BYTES)) {
        return self->ram + (address - RAM_BASE);
    }
    if (within(address, size, FLASH_BASE, FLASH_BYTES)) {
        return self->flash + (address - FLASH_BASE);
    }
    /* A chip that boots from flash shows it at address 0 too. */
    return within(address, size, 0, FLASH_BYTES) ? self->flash + address : NULL;
}

void chip_catch_up(chip *self) {
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        device *each = self->devices[id];
        if (each->site->model->catch_up != NULL) {
            each->site->model->catch_up(each);
        }
    }
}

void chip_refresh(chip *self) {
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        device *each = self->devices[id];
        if (each->site->model->refresh != NULL) {
            each->site->model->refresh(each);
        }
    }
}

void chip_pins_changed(chip *self) {
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        device *each = self->devices[id];
        if (each->site->model->pins_changed != NULL) {
            each->site->model->pins_changed(each);
        }
    }
}
