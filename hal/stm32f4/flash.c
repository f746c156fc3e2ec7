#include "flash.h"

#include "core.h"
#include "motors.h"
#include "registers.h"
#include "watchdog.h"

#include <string.h>

#define FIRST_SLOT ((uint8_t *)0x08040000U)
#define KEY_1 0x45670123U
#define KEY_2 0xCDEF89ABU
#define WHOLE_WORDS FIELD(FLASH_CR_PSIZE, 2)
#define ERRORS                                                                                     \
    (FLASH_SR_OPERR | FLASH_SR_WRPERR | FLASH_SR_PGAERR | FLASH_SR_PGPERR | FLASH_SR_PGSERR)

enum {
    SLOTS = 2,
    FIRST_SECTOR = 6,
    SECTOR_BYTES = 128 * 1024,
    WORD_BYTES = 4,
    MOST_READS = 50000000 /* over 2 s, the longest erase */
};

/* Null if the bytes are not all in a slot. */
static uint8_t *place_of(unsigned slot, size_t offset, size_t count) {
    const bool inside = slot < SLOTS && offset <= UNICYCLE_STORAGE_SLOT_BYTES &&
                        count <= UNICYCLE_STORAGE_SLOT_BYTES - offset;
    return inside ? FIRST_SLOT + slot * SECTOR_BYTES + offset : NULL;
}

static bool await_success(void) {
    memory_barrier();
    return await_field(&FLASH->SR, FLASH_SR_BSY, 0, MOST_READS) && (FLASH->SR & ERRORS) == 0;
}

/* The data cache would keep serving the old contents, so it is off until lock(). */
static bool unlock(void) {
    FLASH->ACR &= ~FLASH_ACR_DCEN;
    if ((FLASH->CR & FLASH_CR_LOCK) != 0) {
        FLASH->KEYR = KEY_1;
        FLASH->KEYR = KEY_2;
    }
    FLASH->SR = ERRORS;
    return await_success() && (FLASH->CR & FLASH_CR_LOCK) == 0;
}

static void lock(void) {
    FLASH->CR = FLASH_CR_LOCK;
    FLASH->ACR |= FLASH_ACR_DCRST;
    FLASH->ACR &= ~FLASH_ACR_DCRST;
    FLASH->ACR |= FLASH_ACR_DCEN;
}

bool unicycle_flash_read(void *context, unsigned slot, size_t offset, void *bytes, size_t count) {
    (void)context;
    const uint8_t *place = place_of(slot, offset, count);
    if (place != NULL) {
        memcpy(bytes, place, count);
    }
    return place != NULL;
}

static bool erase_sector(unsigned sector) {
    FLASH->CR = WHOLE_WORDS | FLASH_CR_SER | FIELD(FLASH_CR_SNB, sector);
    FLASH->CR |= FLASH_CR_STRT;
    return await_success();
}

bool unicycle_flash_erase(void *context, unsigned slot) {
    (void)context;
    unicycle_motors_stop(); /* nothing could stop them during the stall */
    const bool erased = slot < SLOTS && unicycle_watchdog_allow(WATCHDOG_LONGEST_MS) && unlock() &&
                        erase_sector(FIRST_SECTOR + slot);
    lock();
    return unicycle_watchdog_allow(WATCHDOG_USUAL_MS) && erased;
}

static bool program_words(reg32 *words, const uint8_t *bytes, size_t count) {
    FLASH->CR = WHOLE_WORDS | FLASH_CR_PG;
    for (size_t i = 0; i < count; i++) {
        uint32_t word;
        memcpy(&word, bytes + i * WORD_BYTES, WORD_BYTES);
        words[i] = word;
        if (!await_success() || words[i] != word) {
            return false;
        }
    }
    return true;
}

bool unicycle_flash_write(void *context, unsigned slot, size_t offset, const void *bytes,
                          size_t count) {
    (void)context;
    void *place = place_of(slot, offset, count);
    if (place == NULL || offset % WORD_BYTES != 0 || count % WORD_BYTES != 0) {
        return false;
    }
    const bool written = unlock() && program_words(place, bytes, count / WORD_BYTES);
    lock();
    return written;
}
