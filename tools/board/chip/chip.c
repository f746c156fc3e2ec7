#include "chip/chip.h"

#include "chip/cpu.h"
#include "chip/peripherals.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PAGE_BYTES = 4096,
    NOMINAL_LSI_HZ = 32000
};

static bool allocate_parts(chip *self) {
    self->flash = aligned_alloc(PAGE_BYTES, FLASH_BYTES);
    self->ram = aligned_alloc(PAGE_BYTES, RAM_BYTES);
    bool whole = self->flash != NULL && self->ram != NULL;
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        self->devices[id] = device_create(self, id);
        whole = whole && self->devices[id] != NULL;
    }
    return whole;
}

chip *chip_create(const chip_wiring *wiring, unicycle_error *error) {
    chip *self = calloc(1, sizeof *self);
    if (self == NULL || !allocate_parts(self)) {
        chip_destroy(self);
        unicycle_fail(error, "out of memory");
        return NULL;
    }
    memset(self->flash, 0xFF, FLASH_BYTES);
    self->wiring = *wiring;
    self->lsi_hz = NOMINAL_LSI_HZ;
    self->pending_reset = RESET_POWER;
    self->cpu = cpu_create(self, error);
    if (self->cpu == NULL) {
        chip_destroy(self);
        return NULL;
    }
    return self;
}

void chip_destroy(chip *self) {
    if (self == NULL) {
        return;
    }
    cpu_destroy(self->cpu);
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        free(self->devices[id]);
    }
    free(self->flash);
    free(self->ram);
    free(self);
}

static void reset(chip *self) {
    const reset_cause cause = self->pending_reset;
    const uint32_t earlier_flags = cause == RESET_POWER ? 0 : rcc_reset_flags(self);
    self->pending_reset = RESET_NONE;
    self->flash_busy_until_ns = 0;
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        device_reset(self->devices[id]);
    }
    rcc_note_reset(self, cause, earlier_flags);
    chip_refresh(self);
    cpu_reset(self->cpu);
    if (cause == RESET_POWER) {
        memset(self->ram, RAM_FILL, RAM_BYTES);
    }
    self->wiring.was_reset(self->wiring.context, cause);
    self->wiring.outputs_changed(self->wiring.context);
}

bool chip_run(chip *self, uint64_t until_ns) {
    while (!self->violated && self->time.now_ns < until_ns) {
        if (self->pending_reset != RESET_NONE) {
            reset(self);
        } else {
            cpu_step(self->cpu, until_ns);
        }
    }
    return !self->violated;
}

void chip_violation(chip *self, const char *format, ...) {
    if (self->violated) {
        return;
    }
    self->violated = true;
    self->violation_ns = self->time.now_ns;
    self->violation_address = self->cpu->block_address;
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
