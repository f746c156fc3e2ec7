/* What a run of Thumb instructions without a branch costs and needs. */
#ifndef TOOLS_BOARD_CHIP_BASE_BLOCK_H
#define TOOLS_BOARD_CHIP_BASE_BLOCK_H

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

enum {
    CACHED_BLOCKS = 1 << 15
};

typedef struct block_cache {
    block slots[CACHED_BLOCKS];
} block_cache;

/* The place of the block that starts at an address. It may hold another. */
static inline block *block_cache_slot(block_cache *cache, uint32_t address) {
    return &cache->slots[address / 2 % CACHED_BLOCKS];
}

/* Whether it holds a block that starts in that stretch of addresses. */
bool block_cache_holds(const block_cache *cache, uint32_t start, uint32_t end);

#endif
