/* What a peripheral model may ask of its own device. */
#ifndef TOOLS_BOARD_CHIP_BASE_DEVICE_H
#define TOOLS_BOARD_CHIP_BASE_DEVICE_H

#include "chip/base/state.h"

/* Null if memory runs out. Release it with free(). */
device *device_create(chip *owner, device_id id, const device_site *site);
void device_reset(device *self);

uint64_t device_now_ns(const device *self);
void device_ring_at(device *self, uint64_t due_ns);
void device_ring_in(device *self, uint64_t delay_ns);

/* Stops the run because the firmware turned on a real feature that the model lacks. */
void device_lacks(device *self, const char *feature);

#endif
