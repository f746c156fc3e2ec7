#include "chip/base/block.h"

enum {
    FIRST_WIDE_OPCODE = 0xE800,
    NARROW_HINT = 0xBF00,
    WIDE_HINT = 0xF3AF,
    HINT_YIELD = 1,
    HINT_WFE = 2,
    HINT_WFI = 3
};

static unsigned halfword(const uint8_t *code) {
    return code[0] | (unsigned)code[1] << 8;
}

/* The FPU is coprocessors 10 and 11. */
static bool is_floating_point(unsigned first, unsigned second) {
    return (first & 0xEC00) == 0xEC00 && (second & 0x0E00) == 0x0A00;
}

static block_ending ending_of(unsigned first, unsigned second) {
    unsigned hint = 0;
    if ((first & 0xFF0F) == NARROW_HINT) {
        hint = first >> 4 & 0xF;
    } else if (first == WIDE_HINT) {
        hint = second & 0xFF;
    }
    if (hint == HINT_WFI) {
        return ENDS_IN_WFI;
    }
    return hint == HINT_WFE || hint == HINT_YIELD ? ENDS_IN_HINT : ENDS_OTHERWISE;
}

block block_decode(const uint8_t *code, uint32_t address, uint32_t size) {
    block result = {.address = address, .size = (uint16_t)size};
    for (uint32_t at = 0; at + 2 <= size; result.instructions++) {
        const unsigned first = halfword(code + at);
        const bool wide = first >= FIRST_WIDE_OPCODE && at + 4 <= size;
        const unsigned second = wide ? halfword(code + at + 2) : 0;
        result.uses_fpu = result.uses_fpu || is_floating_point(first, second);
        result.ending = ending_of(first, second);
        at += wide ? 4 : 2;
    }
    return result;
}

bool block_cache_holds(const block_cache *cache, uint32_t start, uint32_t end) {
    for (const block *each = cache->slots; each < cache->slots + CACHED_BLOCKS; each++) {
        if (each->address >= start && each->address < end) {
            return true;
        }
    }
    return false;
}
