/* The record is laid out in docs/settings.md. It passes through the HAL one word at a time. */
#include <unicycle/storage.h>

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
    SETTINGS_WORDS = 139,
    RECORD_BYTES = WORD_BYTES * (HEADER_WORDS + ROBOT_WORDS + SETTINGS_WORDS + 1)
};

/* Members of unicycle_settings that follow one another and have one type. */
typedef struct run {
    uint16_t offset;
    uint8_t count;
    bool flags; /* bools; otherwise floats */
} run;

#define FLOATS(member, count)                                                                      \
    { offsetof(unicycle_settings, member), count, false }
#define FLAGS(member, count)                                                                       \
    { offsetof(unicycle_settings, member), count, true }

/* The order of the record. Robots hold records in this order: only ever add at the end. */
static const run runs[] = {
    FLOATS(imus, 72),
    FLOATS(level_rad, 2),
    FLAGS(wiring.motor_reversed, 5),
    FLOATS(wiring.current_scale, 1),
    FLAGS(tuning.learn, 1),
    FLOATS(tuning.probe_duty, 10),
    FLOATS(policy.axes[UNICYCLE_ROLL], 14),
    FLOATS(policy.axes[UNICYCLE_PITCH], 14),
    FLOATS(policy.published_gain, 20),
};

_Static_assert(sizeof(unicycle_settings) == 544, "add the new member to `runs`, and to the manual");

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

/* CRC-32 as in zlib, a bit at a time: a table would cost more flash than the time is worth. */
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
    words[0] = (uint32_t)unicycle_controller_sensing(controller)->imu_count;
    words[1] = (uint32_t)(build->period_s * 1e6f + 0.5f);
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        words[2 + wheel] = build->wheels[wheel].counts_per_turn;
        words[4 + wheel] = (uint32_t)(build->wheels[wheel].no_load_speed_radps * 1e3f + 0.5f);
    }
}

/* False if a flag is neither 0 nor 1. */
static bool read_settings(cursor *at, unicycle_settings *settings) {
    bool valid = true;
    for (const run *next = runs; next < runs + sizeof runs / sizeof *runs; next++) {
        unsigned char *member = (unsigned char *)settings + next->offset;
        for (size_t i = 0; i < next->count; i++) {
            const uint32_t word = read_word(at);
            if (next->flags) {
                member[i] = word != 0;
                valid = valid && word <= 1;
            } else {
                memcpy(member + i * sizeof word, &word, sizeof word);
            }
        }
    }
    return valid;
}

/* Reads what lies between the header and the CRC, as far as this release knows it. */
static unicycle_status read_body(cursor *at, const unicycle_controller *controller,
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
    const size_t imu_count = unicycle_controller_sensing(controller)->imu_count;
    return read_settings(at, settings) && unicycle_settings_are_valid(settings, imu_count)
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
    const uint32_t shortest = format == FORMAT ? RECORD_BYTES : WORD_BYTES * (HEADER_WORDS + 1);
    if (magic == MAGIC && format >= FORMAT && length % WORD_BYTES == 0 && length >= shortest &&
        length <= UNICYCLE_STORAGE_SLOT_BYTES) {
        const unicycle_status verdict =
            format == FORMAT ? read_body(&at, controller, settings) : UNICYCLE_ERROR_VERSION;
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
    for (const run *next = runs; next < runs + sizeof runs / sizeof *runs; next++) {
        const unsigned char *member = (const unsigned char *)settings + next->offset;
        for (size_t i = 0; i < next->count; i++) {
            uint32_t word = member[i];
            if (!next->flags) {
                memcpy(&word, member + i * sizeof word, sizeof word);
            }
            write_word(at, word);
        }
    }
}

static void write_record(cursor *at, const unicycle_controller *controller, uint32_t sequence) {
    uint32_t words[HEADER_WORDS + ROBOT_WORDS] = {MAGIC, FORMAT, sequence, RECORD_BYTES};
    describe_robot(controller, words + HEADER_WORDS);
    for (size_t i = 0; i < HEADER_WORDS + ROBOT_WORDS; i++) {
        write_word(at, words[i]);
    }
    write_settings(at, unicycle_controller_settings(controller));
    write_word(at, at->crc);
}

unicycle_status unicycle_storage_save(const unicycle_hal *hal,
                                      const unicycle_controller *controller) {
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
    if (unicycle_controller_state(controller)->armed) {
        return UNICYCLE_ERROR_ARMED;
    }
    copy copies[SLOTS];
    unicycle_settings settings = *unicycle_controller_settings(controller);
    const unsigned slot = read_slots(hal, controller, copies, &settings);
    const unicycle_status status = read_copy(hal, slot, controller, &settings).status;
    return status == UNICYCLE_OK ? unicycle_controller_set_settings(controller, &settings) : status;
}
