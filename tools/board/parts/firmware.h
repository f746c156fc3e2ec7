/* A firmware image in an ELF file. */
#ifndef TOOLS_BOARD_PARTS_FIRMWARE_H
#define TOOLS_BOARD_PARTS_FIRMWARE_H

#include "chip/chip.h"

typedef struct firmware {
    const char *path; /* not copied */
    uint8_t *bytes;
    size_t size;
} firmware;

/* Reads the file, and refuses anything but a linked program for this chip's flash. */
bool firmware_read(firmware *self, const char *path, unicycle_error *error);

/* Harmless on a zeroed one. */
void firmware_free(firmware *self);

/* Does what a programmer does: erases the sectors that the image needs, and writes it. */
void firmware_program(const firmware *self, uint8_t flash[FLASH_BYTES]);

/* The function that an address lies in, or null. */
const char *firmware_function_at(const firmware *self, uint32_t address);

#endif
