/* Where this project's firmware keeps its settings: at the starts of the last two flash sectors. */
#ifndef TOOLS_BOARD_PARTS_SETTINGS_SLOTS_H
#define TOOLS_BOARD_PARTS_SETTINGS_SLOTS_H

#include "chip/chip.h"
#include "devices/flash.h"

void settings_slots_put(chip *mcu, const unicycle_flash *slots);
void settings_slots_get(const chip *mcu, unicycle_flash *slots);

#endif
