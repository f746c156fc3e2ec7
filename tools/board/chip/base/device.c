#include "chip/base/device.h"

#include <stdlib.h>
#include <string.h>

static size_t size_of(const device_model *model) {
    return model->size != 0 ? model->size : sizeof(device);
}

static void ring(void *owner) {
    device *self = owner;
    self->site->model->ring(self);
}

device *device_create(chip *owner, device_id id, const device_site *site) {
    device *self = calloc(1, size_of(site->model));
    if (self != NULL) {
        self->chip = owner;
        self->id = id;
        self->site = site;
        self->alarm = (timeline_alarm){.ring = ring, .owner = self};
    }
    return self;
}

void device_reset(device *self) {
    const device_model *model = self->site->model;
    const size_t kept = offsetof(device, wants_dma);
    device_ring_at(self, NEVER);
    memset((char *)self + kept, 0, size_of(model) - kept);
    for (size_t i = 0; i < model->register_count; i++) {
        self->reg[i] = model->registers[i].reset;
    }
}

uint64_t device_now_ns(const device *self) {
    return self->chip->time.now_ns;
}

void device_ring_at(device *self, uint64_t due_ns) {
    timeline_set(&self->chip->time, &self->alarm, due_ns);
}

void device_ring_in(device *self, uint64_t delay_ns) {
    device_ring_at(self, device_now_ns(self) + delay_ns);
}

void device_lacks(device *self, const char *feature) {
    chip_violation(self->chip, "%s: the emulated board does not model %s", self->site->name,
                   feature);
}
