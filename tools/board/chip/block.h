/* What a run of Thumb instructions without a branch costs and needs. */
#ifndef TOOLS_BOARD_CHIP_BLOCK_H
#define TOOLS_BOARD_CHIP_BLOCK_H

#include <stdbool.h>
#include <stdint.h>

/* The instructions at which Unicorn gives up control. */
typedef enum block_ending {
    ENDS_OTHERWISE,
    ENDS_IN_WFI,
    ENDS_IN_HINT /* WFE or YIELD */
} block_ending;

typedef struct block {
    uint32_t address;
    uint16_t size;
    uint16_t instructions; /* those that an IT skips included: they take their time too */
    bool uses_fpu;
    block_ending ending;
} block;

block block_decode(const uint8_t *code, uint32_t address, uint32_t size);

#endif
