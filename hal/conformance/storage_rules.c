#include "rules.h"

#include <string.h>

enum {
    SLOTS = UNICYCLE_STORAGE_SLOTS,
    SLOT_BYTES = UNICYCLE_STORAGE_SLOT_BYTES,
    WORD_BYTES = 4,
    BYTES_PER_TICK = 256,
    ERASED = 0xFF
};

/* Gives the byte that belongs at an offset of a slot. */
typedef uint8_t contents(const unicycle_storage_backup *backup, unsigned slot, size_t offset);

static uint8_t blank(const unicycle_storage_backup *backup, unsigned slot, size_t offset) {
    (void)backup;
    (void)slot;
    (void)offset;
    return ERASED;
}

/* Differs between the slots, and between any two places a power of two apart. */
static uint8_t pattern(const unicycle_storage_backup *backup, unsigned slot, size_t offset) {
    (void)backup;
    return (uint8_t)(((size_t)slot * SLOT_BYTES + offset) % 251);
}

static uint8_t original(const unicycle_storage_backup *backup, unsigned slot, size_t offset) {
    return backup->slots[slot][offset];
}

typedef struct storage {
    const unicycle_hal *hal;
    const unicycle_storage_backup *backup;
} storage;

static void make_word(const storage *self, contents *wanted, unsigned slot, size_t offset,
                      uint8_t word[WORD_BYTES]) {
    for (size_t i = 0; i < WORD_BYTES; i++) {
        word[i] = wanted(self->backup, slot, offset + i);
    }
}

static bool holds(const storage *self, unsigned slot, contents *wanted) {
    for (size_t offset = 0; offset < SLOT_BYTES; offset += WORD_BYTES) {
        uint8_t word[WORD_BYTES];
        uint8_t found[WORD_BYTES] = {0};
        make_word(self, wanted, slot, offset, word);
        if (!self->hal->storage_read(self->hal->context, slot, offset, found, WORD_BYTES) ||
            memcmp(found, word, WORD_BYTES) != 0) {
            return false;
        }
    }
    return true;
}

/* An erase can take seconds and wears the flash, so none is made without need. */
static bool make_blank(const storage *self, unsigned slot) {
    return holds(self, slot, blank) ||
           (self->hal->storage_erase(self->hal->context, slot) && holds(self, slot, blank));
}

/* Blank words are left alone: flash with error correction cannot be programmed twice. */
static bool rewrite(const storage *self, unsigned slot, contents *wanted) {
    const unicycle_hal *hal = self->hal;
    if (!make_blank(self, slot)) {
        return false;
    }
    for (size_t offset = 0; offset < SLOT_BYTES; offset += WORD_BYTES) {
        if (offset % BYTES_PER_TICK == 0) {
            idle_tick(hal);
        }
        uint8_t word[WORD_BYTES];
        make_word(self, wanted, slot, offset, word);
        const bool is_blank = (word[0] & word[1] & word[2] & word[3]) == ERASED;
        if (!is_blank && !hal->storage_write(hal->context, slot, offset, word, WORD_BYTES)) {
            return false;
        }
    }
    return holds(self, slot, wanted);
}

static bool restore(const storage *self, unsigned slot) {
    return holds(self, slot, original) || rewrite(self, slot, original);
}

void unicycle_conformance_try_storage(const unicycle_hal *hal, unicycle_storage_backup *backup,
                                      unicycle_conformance *result) {
    for (unsigned slot = 0; slot < SLOTS; slot++) {
        if (!judge(result, UNICYCLE_RULE_STORAGE,
                   hal->storage_read(hal->context, slot, 0, backup->slots[slot], SLOT_BYTES))) {
            return;
        }
    }
    const storage self = {hal, backup};
    const bool filled =
        rewrite(&self, 0, pattern) && rewrite(&self, 1, pattern) && holds(&self, 0, pattern);
    const bool first_restored = restore(&self, 0);
    judge(result, UNICYCLE_RULE_STORAGE, filled && first_restored && holds(&self, 1, pattern));
    judge(result, UNICYCLE_RULE_RESTORED, restore(&self, 1) && holds(&self, 0, original));
}
