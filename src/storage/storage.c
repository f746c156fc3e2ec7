/* The record is laid out in docs/settings.md. It passes through the HAL one word at a time. */
#include <unicycle/storage.h>

#include "../config/ceilings.h"
#include "../config/validate.h"
#include "../controller/controller_internal.h"

#include <string.h>

#define MAGIC 0x43494E55u /* "UNIC" */
#define FORMAT 1u
#define SLOTS 2u

enum {
    WORD_BYTES = 4,
    HEADER_WORDS = 4, /* magic, format, sequence number, length */
    ROBOT_WORDS = 6,
    FRAME_WORDS = HEADER_WORDS + ROBOT_WORDS + 1, /* all but the settings; the last is the CRC */
    FIRST_SETTINGS_WORDS = 139,                   /* those that every format 1 record has */
    SHORTEST_RECORD_BYTES = WORD_BYTES * (FRAME_WORDS + FIRST_SETTINGS_WORDS)
};

/* A place in a slot, and the CRC of the words before it. */
typedef struct cursor {
    const unicycle_hal *hal;
    unsigned slot;
    size_t offset;
    uint32_t crc;
    bool failed;
} cursor;

/* What a slot holds. */
typedef struct copy {
    unicycle_status status;
    uint32_t sequence; /* if the status is UNICYCLE_OK */
} copy;

/* CRC-32 as in zlib, a bit at a time, since a record is short and seldom read. */
static void advance(cursor *at, uint32_t word) {
    uint32_t crc = ~at->crc ^ word;
    for (unsigned bit = 0; bit < 32; bit++) {
        crc = crc >> 1 ^ ((crc & 1u) != 0 ? 0xEDB88320u : 0u);
    }
    at->crc = ~crc;
    at->offset += WORD_BYTES;
}

static uint32_t read_word(cursor *at) {
    uint8_t bytes[WORD_BYTES] = {0};
    at->failed = at->failed ||
                 !at->hal->storage_read(at->hal->context, at->slot, at->offset, bytes, WORD_BYTES);
    const uint32_t word = (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
                          (uint32_t)bytes[3] << 24;
    advance(at, word);
    return word;
}

/* Reads the word back, which also moves on. */
static void write_word(cursor *at, uint32_t word) {
    const uint8_t bytes[WORD_BYTES] = {(uint8_t)word, (uint8_t)(word >> 8), (uint8_t)(word >> 16),
                                       (uint8_t)(word >> 24)};
    at->failed = at->failed ||
                 !at->hal->storage_write(at->hal->context, at->slot, at->offset, bytes, WORD_BYTES);
    if (read_word(at) != word) {
        at->failed = true;
    }
}

/* Whole units, so that the last bit of a float cannot make it another robot. */
static void describe_robot(const unicycle_controller *controller, uint32_t words[ROBOT_WORDS]) {
    const unicycle_build *build = unicycle_controller_build(controller);
    words[0] = (uint32_t)build->imu_count;
    words[1] = (uint32_t)(build->period_s * 1e6f + 0.5f);
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        words[2 + wheel] = build->wheels[wheel].counts_per_turn;
        words[4 + wheel] = (uint32_t)(build->wheels[wheel].no_load_speed_radps * 1e3f + 0.5f);
    }
}

/* Settings that are newer than a record of `length` bytes become zero. False if a flag is neither 0
 * nor 1. */
static bool read_settings(cursor *at, size_t length, unicycle_settings *settings) {
    bool valid = true;
    for (size_t row = 0; row < unicycle_setting_count; row++) {
        const unicycle_setting *setting = &unicycle_setting_table[row];
        for (size_t i = 0; i < setting->count; i++) {
            const uint32_t word = at->offset < length - WORD_BYTES ? read_word(at) : 0;
            float value = (float)word;
            if (setting->is_flag) {
                valid = valid && word <= 1;
            } else {
                memcpy(&value, &word, sizeof value);
            }
            unicycle_setting_set(setting, settings, i, value);
        }
    }
    return valid;
}

/* Reads what lies between the header and the CRC, as far as this release knows it. */
static unicycle_status read_body(cursor *at, size_t length, const unicycle_controller *controller,
                                 unicycle_settings *settings) {
    uint32_t robot[ROBOT_WORDS];
    describe_robot(controller, robot);
    bool same_robot = true;
    for (size_t i = 0; i < ROBOT_WORDS; i++) {
        same_robot = read_word(at) == robot[i] && same_robot;
    }
    if (!same_robot) {
        return UNICYCLE_ERROR_OTHER_ROBOT;
    }
    const size_t imu_count = unicycle_controller_build(controller)->imu_count;
    return read_settings(at, length, settings) && unicycle_settings_are_valid(settings, imu_count)
               ? UNICYCLE_OK
               : UNICYCLE_ERROR_ARGUMENT;
}

/* `settings` is of use only if the copy's status is UNICYCLE_OK. */
static copy read_copy(const unicycle_hal *hal, unsigned slot, const unicycle_controller *controller,
                      unicycle_settings *settings) {
    cursor at = {.hal = hal, .slot = slot, .failed = hal->storage_read == NULL};
    const uint32_t magic = read_word(&at);
    const uint32_t format = read_word(&at);
    copy found = {.status = UNICYCLE_ERROR_NO_SETTINGS, .sequence = read_word(&at)};
    const uint32_t length = read_word(&at);
    const uint32_t shortest =
        format == FORMAT ? SHORTEST_RECORD_BYTES : WORD_BYTES * (HEADER_WORDS + 1);
    if (magic == MAGIC && format >= FORMAT && length % WORD_BYTES == 0 && length >= shortest &&
        length <= UNICYCLE_STORAGE_SLOT_BYTES) {
        const unicycle_status verdict = format == FORMAT
                                            ? read_body(&at, (size_t)length, controller, settings)
                                            : UNICYCLE_ERROR_VERSION;
        while (at.offset < length - WORD_BYTES) {
            (void)read_word(&at);
        }
        const uint32_t crc = at.crc;
        found.status = read_word(&at) == crc ? verdict : UNICYCLE_ERROR_NO_SETTINGS;
    }
    if (at.failed) {
        found.status = UNICYCLE_ERROR_STORAGE;
    }
    return found;
}

/* Fills in `copies` and returns the slot that matters: the newest usable copy, or else one that
 * says more than "no settings". */
static unsigned read_slots(const unicycle_hal *hal, const unicycle_controller *controller,
                           copy copies[SLOTS], unicycle_settings *scratch) {
    for (unsigned slot = 0; slot < SLOTS; slot++) {
        copies[slot] = read_copy(hal, slot, controller, scratch);
    }
    if (copies[1].status != UNICYCLE_OK) {
        return copies[0].status == UNICYCLE_ERROR_NO_SETTINGS;
    }
    const bool second_is_newer = copies[0].sequence - copies[1].sequence > UINT32_MAX / 2;
    return copies[0].status != UNICYCLE_OK || second_is_newer;
}

static void write_settings(cursor *at, const unicycle_settings *settings) {
    for (size_t row = 0; row < unicycle_setting_count; row++) {
        const unicycle_setting *setting = &unicycle_setting_table[row];
        for (size_t i = 0; i < setting->count; i++) {
            const float value = unicycle_setting_get(setting, settings, i);
            uint32_t word = value != 0.0f;
            if (!setting->is_flag) {
                memcpy(&word, &value, sizeof word);
            }
            write_word(at, word);
        }
    }
}

static void write_record(cursor *at, const unicycle_controller *controller, uint32_t sequence) {
    const uint32_t length = (uint32_t)(WORD_BYTES * (FRAME_WORDS + unicycle_setting_value_count()));
    uint32_t words[HEADER_WORDS + ROBOT_WORDS] = {MAGIC, FORMAT, sequence, length};
    describe_robot(controller, words + HEADER_WORDS);
    for (size_t i = 0; i < HEADER_WORDS + ROBOT_WORDS; i++) {
        write_word(at, words[i]);
    }
    write_settings(at, unicycle_controller_settings(controller));
    write_word(at, at->crc);
}

unicycle_status unicycle_storage_save(const unicycle_hal *hal,
                                      const unicycle_controller *controller) {
    if (hal == NULL || controller == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    if (unicycle_controller_state(controller)->armed) {
        return UNICYCLE_ERROR_ARMED;
    }
    copy copies[SLOTS];
    unicycle_settings scratch;
    const unsigned kept = read_slots(hal, controller, copies, &scratch);
    /* A slot that cannot be read may hold the only good copy. */
    if (copies[0].status == UNICYCLE_ERROR_STORAGE || copies[1].status == UNICYCLE_ERROR_STORAGE ||
        hal->storage_erase == NULL || hal->storage_write == NULL) {
        return UNICYCLE_ERROR_STORAGE;
    }
    /* Straight after a stop the motors still have the last tick's duty, and erasing blocks. */
    if (hal->write != NULL) {
        hal->write(hal->context, &(unicycle_outputs){.led = true});
    }
    cursor at = {.hal = hal, .slot = 1 - kept};
    at.failed = !hal->storage_erase(hal->context, at.slot);
    write_record(&at, controller,
                 copies[kept].status == UNICYCLE_OK ? copies[kept].sequence + 1 : 1);
    return at.failed ? UNICYCLE_ERROR_STORAGE : UNICYCLE_OK;
}

unicycle_status unicycle_storage_load(const unicycle_hal *hal, unicycle_controller *controller) {
    if (hal == NULL || controller == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    if (unicycle_controller_state(controller)->armed) {
        return UNICYCLE_ERROR_ARMED;
    }
    copy copies[SLOTS];
    unicycle_settings settings = *unicycle_controller_settings(controller);
    const unsigned slot = read_slots(hal, controller, copies, &settings);
    const unicycle_status status = read_copy(hal, slot, controller, &settings).status;
    if (status != UNICYCLE_OK) {
        return status;
    }
    unicycle_ceilings_apply(unicycle_controller_build(controller)->ceilings, &settings);
    return unicycle_controller_set_settings(controller, &settings);
}
