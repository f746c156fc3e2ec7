#include "chip/base/state.h"

#include <stdarg.h>
#include <stdio.h>

__attribute__((format(printf, 3, 0))) static void record(const chip *self, finding *found,
                                                         const char *format, va_list arguments) {
    found->kind = format;
    found->time_ns = self->time.now_ns;
    found->address = self->core.block_address;
    vsnprintf(found->what.text, sizeof found->what.text, format, arguments);
}

/* Each gives the place for a finding, or null if it is not to be kept. */
static finding *new_violation(chip *self) {
    const bool first = !self->violated;
    self->violated = true;
    return first ? &self->violation : NULL;
}

static finding *new_warning(chip *self, const char *kind) {
    for (size_t i = 0; i < self->warning_count; i++) {
        if (self->warnings[i].kind == kind) {
            return NULL;
        }
    }
    return self->warning_count < MOST_WARNINGS ? &self->warnings[self->warning_count++] : NULL;
}

void chip_violation(chip *self, const char *format, ...) {
    finding *found = new_violation(self);
    if (found != NULL) {
        va_list arguments;
        va_start(arguments, format);
        record(self, found, format, arguments);
        va_end(arguments);
    }
}

void chip_warning(chip *self, const char *format, ...) {
    finding *found = self->strict ? new_violation(self) : new_warning(self, format);
    if (found != NULL) {
        va_list arguments;
        va_start(arguments, format);
        record(self, found, format, arguments);
        va_end(arguments);
    }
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
