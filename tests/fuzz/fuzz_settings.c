/* Overwrites words of two saved records, loads them, and balances with what was accepted.
 *
 * The input is a byte of flags, and then patches: a slot, a word's index, and its four bytes. */
#include "fuzz.h"
#include "recording.h"

#include <string.h>

enum {
    REPAIR_FIRST_CRC = 1 << 0, /* and the next bit for the second */
    PUBLISHED = 1 << 2,

    PATCH_BYTES = 6,
    LENGTH_OFFSET = 12,
    SLOT_BYTES = UNICYCLE_STORAGE_SLOT_BYTES,
    TICKS = 60
};

static recording *situation(bool published) {
    static recording *takes[2];
    if (takes[published] == NULL) {
        host_fixture *bench = host_fixture_open("nucleo", 1);
        bench->config.layout = published ? UNICYCLE_LAYOUT_PUBLISHED : UNICYCLE_LAYOUT_AXES;
        host_fixture_boot(bench);
        host_fixture_run(bench, 2.5);
        host_fixture_ask(bench, "save");
        host_fixture_ask(bench, "save");
        host_fixture_run(bench, 2.5);
        takes[published] = recording_make(bench);
    }
    return takes[published];
}

static uint32_t crc_of(const unsigned char *bytes, size_t count) {
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (size_t bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1u) * 0xEDB88320u;
        }
    }
    return ~crc;
}

/* Returns whether the slot's CRC is right, after making it so if asked. */
static bool check_crc(unsigned char *slot, bool repair) {
    uint32_t length;
    memcpy(&length, slot + LENGTH_OFFSET, sizeof length);
    if (length < LENGTH_OFFSET + 2 * sizeof length || length > SLOT_BYTES) {
        return false;
    }
    const size_t body = length - sizeof length;
    const uint32_t crc = crc_of(slot, body);
    if (repair) {
        memcpy(slot + body, &crc, sizeof crc);
    }
    return memcmp(slot + body, &crc, sizeof crc) == 0;
}

static void assert_settings_are(const host_fixture *bench, const unicycle_settings *expected) {
    assert_memory_equal(unicycle_controller_settings(bench->controller), expected,
                        sizeof *expected);
}

/* Whatever the flash holds, a save must be what the next load finds. */
static void assert_a_save_wins(host_fixture *bench, const unicycle_settings *others) {
    unicycle_settings marked = *unicycle_controller_settings(bench->controller);
    marked.tuning.log_period_s = 12.25f;
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &marked), UNICYCLE_OK);
    assert_int_equal(unicycle_storage_save(&bench->hal, bench->controller), UNICYCLE_OK);
    assert_int_equal(unicycle_controller_set_settings(bench->controller, others), UNICYCLE_OK);
    assert_int_equal(unicycle_storage_load(&bench->hal, bench->controller), UNICYCLE_OK);
    assert_settings_are(bench, &marked);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    const unsigned flags = data[0];
    recording *take = situation(flags & PUBLISHED);
    host_fixture *bench = recording_rewind(take);
    unsigned char *slots[] = {bench->flash.bytes, bench->flash.bytes + SLOT_BYTES};
    bool patched[] = {false, false};
    for (const uint8_t *patch = data + 1; patch + PATCH_BYTES <= data + size;
         patch += PATCH_BYTES) {
        memcpy(slots[patch[0] % 2] + 4 * patch[1], patch + 2, 4);
        patched[patch[0] % 2] = true;
    }
    const bool first_is_whole = check_crc(slots[0], flags & REPAIR_FIRST_CRC);
    const bool second_is_whole = check_crc(slots[1], flags & REPAIR_FIRST_CRC << 1);

    const unicycle_settings before = *unicycle_controller_settings(bench->controller);
    bench->flash.changed = false;
    if (unicycle_storage_load(&bench->hal, bench->controller) == UNICYCLE_OK) {
        assert_true(first_is_whole || second_is_whole);
    } else {
        assert_true(patched[0] && patched[1]);
        assert_settings_are(bench, &before);
    }
    assert_false(bench->flash.changed);

    bench->run_switch = bench->button = true;
    for (size_t tick = 0; tick < TICKS; tick++) {
        recording_tick(take);
    }
    unicycle_controller_stop(bench->controller);
    assert_a_save_wins(bench, &before);
    return 0;
}
