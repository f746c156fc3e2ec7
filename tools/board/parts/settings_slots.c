#include "parts/settings_slots.h"

#include "chip/peripherals/flash.h"

static uint8_t *slot_in(const chip *mcu, unsigned slot) {
    return mcu->flash + flash_sector_offset(FLASH_SECTORS - UNICYCLE_STORAGE_SLOTS + slot);
}

void settings_slots_put(chip *mcu, const unicycle_flash *slots) {
    for (unsigned slot = 0; slot < UNICYCLE_STORAGE_SLOTS; slot++) {
        unicycle_flash_read(slots, slot, 0, slot_in(mcu, slot), UNICYCLE_STORAGE_SLOT_BYTES);
    }
}

void settings_slots_get(const chip *mcu, unicycle_flash *slots) {
    unicycle_flash_init(slots);
    for (unsigned slot = 0; slot < UNICYCLE_STORAGE_SLOTS; slot++) {
        unicycle_flash_write(slots, slot, 0, slot_in(mcu, slot), UNICYCLE_STORAGE_SLOT_BYTES);
    }
}
