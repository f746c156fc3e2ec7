/* The two storage slots in memory, and as a file.
 *
 * The file holds the slots end to end, less a blank first slot and the erased bytes at the end. A
 * file with one record is therefore what a board has at the start of a slot. */
#ifndef UNICYCLE_DEVICES_FLASH_H
#define UNICYCLE_DEVICES_FLASH_H

#include "support/error.h"

#include <stdio.h>
#include <unicycle/hal.h>

typedef struct unicycle_flash {
    unsigned char bytes[UNICYCLE_STORAGE_SLOTS * UNICYCLE_STORAGE_SLOT_BYTES];
    bool changed; /* by a write or an erase; for the owner to clear */
} unicycle_flash;

/* Erases both slots. */
void unicycle_flash_init(unicycle_flash *flash);

/* As the HAL's storage functions. Like real flash, a write refuses bytes that are not erased. */
bool unicycle_flash_read(const unicycle_flash *flash, unsigned slot, size_t offset, void *bytes,
                         size_t count);
bool unicycle_flash_erase(unicycle_flash *flash, unsigned slot);
bool unicycle_flash_write(unicycle_flash *flash, unsigned slot, size_t offset, const void *bytes,
                          size_t count);

bool unicycle_flash_load(unicycle_flash *flash, const char *path, unicycle_error *error);

/* The stream's owner checks for a failed write. */
void unicycle_flash_dump(const unicycle_flash *flash, FILE *stream);

#endif
