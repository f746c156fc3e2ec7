#include "devices/flash.h"

#include <errno.h>
#include <string.h>

enum {
    SLOT_BYTES = UNICYCLE_STORAGE_SLOT_BYTES,
    WORD_BYTES = 4,
    ERASED = 0xFF
};

static bool in_range(unsigned slot, size_t offset, size_t count) {
    return slot < UNICYCLE_STORAGE_SLOTS && offset <= SLOT_BYTES && count <= SLOT_BYTES - offset;
}

static size_t place(unsigned slot, size_t offset) {
    return (size_t)slot * SLOT_BYTES + offset;
}

static bool is_erased(const unsigned char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] != ERASED) {
            return false;
        }
    }
    return true;
}

void unicycle_flash_init(unicycle_flash *flash) {
    memset(flash->bytes, ERASED, sizeof flash->bytes);
    flash->changed = false;
}

bool unicycle_flash_read(const unicycle_flash *flash, unsigned slot, size_t offset, void *bytes,
                         size_t count) {
    if (!in_range(slot, offset, count)) {
        return false;
    }
    memcpy(bytes, flash->bytes + place(slot, offset), count);
    return true;
}

bool unicycle_flash_erase(unicycle_flash *flash, unsigned slot) {
    if (!in_range(slot, 0, SLOT_BYTES)) {
        return false;
    }
    memset(flash->bytes + place(slot, 0), ERASED, SLOT_BYTES);
    flash->changed = true;
    return true;
}

bool unicycle_flash_write(unicycle_flash *flash, unsigned slot, size_t offset, const void *bytes,
                          size_t count) {
    if (!in_range(slot, offset, count) || offset % WORD_BYTES != 0 || count % WORD_BYTES != 0 ||
        !is_erased(flash->bytes + place(slot, offset), count)) {
        return false;
    }
    memcpy(flash->bytes + place(slot, offset), bytes, count);
    flash->changed = true;
    return true;
}

bool unicycle_flash_load(unicycle_flash *flash, const char *path, unicycle_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return unicycle_fail(error, "%s: %s", path, strerror(errno));
    }
    unicycle_flash loaded;
    unicycle_flash_init(&loaded);
    const size_t count = fread(loaded.bytes, 1, sizeof loaded.bytes, file);
    const bool too_long = count == sizeof loaded.bytes && fgetc(file) != EOF;
    const int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause != 0) {
        return unicycle_fail(error, "%s: %s", path, strerror(cause));
    }
    if (too_long) {
        return unicycle_fail(error, "%s: not a settings file: it is longer than %zu bytes", path,
                             sizeof loaded.bytes);
    }
    *flash = loaded;
    return true;
}

void unicycle_flash_dump(const unicycle_flash *flash, FILE *stream) {
    const size_t start = is_erased(flash->bytes, SLOT_BYTES) ? SLOT_BYTES : 0;
    size_t end = sizeof flash->bytes;
    while (end > start && is_erased(flash->bytes + end - WORD_BYTES, WORD_BYTES)) {
        end -= WORD_BYTES;
    }
    fwrite(flash->bytes + start, 1, end - start, stream);
}
