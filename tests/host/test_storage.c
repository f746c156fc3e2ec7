#include "check.h"
#include "config/settings_table.h"
#include "host_fixture.h"

#include <math.h>
#include <string.h>

enum {
    SLOT_BYTES = UNICYCLE_STORAGE_SLOT_BYTES,
    RECORD_WORDS = 150, /* of the first release */
    FRAME_WORDS = 11    /* those that are not settings */
};
enum word {
    FORMAT = 1,
    SEQUENCE = 2,
    LENGTH = 3,
    FIRST_FLAG = 84,
    PROBE_DUTY = 91
};

/* A format 1 record for the nucleo robot, packed by Python's struct and zlib from the table in
 * docs/settings.md. Robots hold such records: every later release must open this one. */
static const uint32_t golden[RECORD_WORDS] = {
    0x43494E55, 0x00000001, 0x00000007, 0x00000258, 0x00000002, 0x00001388, 0x000006C8, 0x00000BCC,
    0x000088B8, 0x00004650, 0x3E000000, 0x3E800000, 0x3EC00000, 0x3F800000, 0x3FC00000, 0x3F400000,
    0xBC800000, 0x3D000000, 0x3C000000, 0x3F900000, 0x3FA00000, 0x3FB00000, 0x3F880000, 0x3FC00000,
    0x3F400000, 0xBD000000, 0x3D000000, 0x3C000000, 0x40080000, 0x40100000, 0x40180000, 0x3F900000,
    0x3FC00000, 0x3F400000, 0xBD400000, 0x3D000000, 0x3C000000, 0x40480000, 0x40500000, 0x40580000,
    0x3F980000, 0x3FC00000, 0x3F400000, 0xBD800000, 0x3D000000, 0x3C000000, 0x40840000, 0x40880000,
    0x408C0000, 0x3FA00000, 0x3FC00000, 0x3F400000, 0xBDA00000, 0x3D000000, 0x3C000000, 0x40A40000,
    0x40A80000, 0x40AC0000, 0x3FA80000, 0x3FC00000, 0x3F400000, 0xBDC00000, 0x3D000000, 0x3C000000,
    0x40C40000, 0x40C80000, 0x40CC0000, 0x3FB00000, 0x3FC00000, 0x3F400000, 0xBDE00000, 0x3D000000,
    0x3C000000, 0x40E40000, 0x40E80000, 0x40EC0000, 0x3FB80000, 0x3FC00000, 0x3F400000, 0xBE000000,
    0x3D000000, 0x3C000000, 0x3D800000, 0xBE000000, 0x00000001, 0x00000000, 0x00000000, 0x00000001,
    0x00000001, 0x40200000, 0x00000000, 0x3E000000, 0x3F600000, 0x3F400000, 0x3F200000, 0x3F000000,
    0x3E800000, 0x3D800000, 0x42F00000, 0x3EC00000, 0x3FC00000, 0x3F800000, 0x40000000, 0x40400000,
    0x40800000, 0x40A00000, 0x40C00000, 0x40E00000, 0x41000000, 0x41100000, 0x41200000, 0x41300000,
    0x3D800000, 0xBD000000, 0x3C800000, 0xBF800000, 0xC0000000, 0xC0400000, 0xC0800000, 0xC0A00000,
    0xC0C00000, 0xC0E00000, 0xC1000000, 0xC1100000, 0xC1200000, 0xC1300000, 0x3E000000, 0xBD800000,
    0x3D000000, 0x41A80000, 0x41B00000, 0x41B80000, 0x41C00000, 0x41C80000, 0x41D00000, 0x41D80000,
    0x41E00000, 0x41E80000, 0x41F00000, 0x41F80000, 0x42000000, 0x42040000, 0x42080000, 0x420C0000,
    0x42100000, 0x42140000, 0x42180000, 0x421C0000, 0x42200000, 0x6B45AB04};

static size_t words_written(void) {
    return FRAME_WORDS + unicycle_setting_value_count();
}

static void put_word(host_fixture *bench, unsigned slot, size_t index, uint32_t word) {
    for (size_t i = 0; i < 4; i++) {
        bench->flash.bytes[slot * SLOT_BYTES + 4 * index + i] = (unsigned char)(word >> 8 * i);
    }
}

static void put_golden(host_fixture *bench, unsigned slot) {
    for (size_t i = 0; i < RECORD_WORDS; i++) {
        put_word(bench, slot, i, golden[i]);
    }
}

/* Gives a record of `words` words its length and CRC. */
static void seal(host_fixture *bench, unsigned slot, size_t words) {
    put_word(bench, slot, LENGTH, (uint32_t)(4 * words));
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 32 * (words - 1); bit++) {
        const uint32_t byte = bench->flash.bytes[slot * SLOT_BYTES + bit / 8];
        crc = crc >> 1 ^ ((crc ^ byte >> bit % 8) & 1u) * 0xEDB88320u;
    }
    put_word(bench, slot, words - 1, ~crc);
}

static void put_edited(host_fixture *bench, unsigned slot, size_t index, uint32_t word) {
    put_golden(bench, slot);
    put_word(bench, slot, index, word);
    seal(bench, slot, RECORD_WORDS);
}

static unicycle_status load(host_fixture *bench) {
    return unicycle_storage_load(&bench->hal, bench->controller);
}

/* Marks the settings at both ends of the record, and saves them. */
static unicycle_status save_marked(host_fixture *bench, int mark) {
    unicycle_settings settings = *unicycle_controller_settings(bench->controller);
    settings.imus[0].accel_offset_mps2[0] = (float)mark;
    settings.policy.published_gain[1][9] = (float)mark;
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &settings), UNICYCLE_OK);
    return unicycle_storage_save(&bench->hal, bench->controller);
}

static int mark_after_reset(host_fixture *bench) {
    host_fixture_boot(bench);
    const unicycle_settings *settings = unicycle_controller_settings(bench->controller);
    assert_near(settings->imus[0].accel_offset_mps2[0], settings->policy.published_gain[1][9], 0);
    return (int)settings->policy.published_gain[1][9];
}

static void assert_golden_settings(const unicycle_settings *settings) {
    static const unicycle_imu_calibration second_imu = {
        {1.125f, 1.25f, 1.375f}, {1.0625f, 1.5f, 0.75f}, {-0x1p-5f, 0x1p-5f, 0x1p-7f}};
    static const unicycle_axis_policy pitch = {.gain = {-1, -2, -3},
                                               .dynamics = {{-4, -5, -6, -7}, {-8, -9, -10, -11}},
                                               .friction_duty = 0.125f,
                                               .balance_rad = -0.0625f,
                                               .delay_s = 0.03125f};
    assert_memory_equal(&settings->imus[1], &second_imu, sizeof second_imu);
    assert_memory_equal(&settings->policy.axes[UNICYCLE_PITCH], &pitch, sizeof pitch);
    assert_near(settings->policy.published_gain[1][0], 31.0, 0.0);
    assert_near(settings->level_rad[UNICYCLE_PITCH], -0.125, 0.0);
    const unicycle_wiring *wiring = &settings->wiring;
    assert_true(wiring->motor_reversed[0] && !wiring->motor_reversed[1]);
    assert_true(!wiring->encoder_reversed[0] && wiring->encoder_reversed[1]);
    assert_true(wiring->currents_swapped);
    assert_near(wiring->current_scale, 2.5, 0.0);
    const unicycle_tuning *tuning = &settings->tuning;
    assert_false(tuning->learn);
    assert_near(tuning->probe_duty, 0.125, 0.0);
    assert_near(tuning->duty_limit[1], 0.75, 0.0);
    assert_near(tuning->learning_duty_limit[0], 0.625, 0.0);
    assert_near(tuning->safety_angle_rad, 0.25, 0.0);
    assert_near(tuning->out_of_bounds_s, 0.0625, 0.0);
    assert_near(tuning->episode_limit_s, 120.0, 0.0);
    assert_near(tuning->log_period_s, 0.375, 0.0);
    assert_near(tuning->max_speed_mps, 1.5, 0.0);
}

static void a_format_1_record_loads_and_is_written_again_byte_for_byte(void **state) {
    host_fixture *bench = *state;
    put_golden(bench, 0);
    host_fixture_boot(bench);
    assert_golden_settings(unicycle_controller_settings(bench->controller));
    assert_int_equal(unicycle_storage_save(&bench->hal, bench->controller), UNICYCLE_OK);
    put_edited(bench, 0, SEQUENCE, golden[SEQUENCE] + 1);
    for (size_t later = RECORD_WORDS - 1; later < words_written(); later++) {
        put_word(bench, 0, later, 0);
    }
    seal(bench, 0, words_written());
    assert_memory_equal(bench->flash.bytes, bench->flash.bytes + SLOT_BYTES, SLOT_BYTES);
}

static void fields_that_a_later_release_adds_are_skipped(void **state) {
    host_fixture *bench = *state;
    put_golden(bench, 1);
    for (size_t later = RECORD_WORDS - 1; later < words_written() - 1; later++) {
        put_word(bench, 1, later, 0);
    }
    seal(bench, 1, SLOT_BYTES / 4);
    assert_int_equal(load(bench), UNICYCLE_OK);
    assert_golden_settings(unicycle_controller_settings(bench->controller));
}

static void a_first_release_record_replaces_every_setting_and_zeroes_the_later_ones(void **state) {
    host_fixture *bench = *state;
    unicycle_settings settings = *unicycle_controller_settings(bench->controller);
    for (size_t row = 0; row < unicycle_setting_count; row++) {
        const unicycle_setting *setting = &unicycle_setting_table[row];
        for (size_t i = 0; i < setting->count; i++) {
            unicycle_setting_set(setting, &settings, i, setting->high);
        }
    }
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &settings), UNICYCLE_OK);
    put_golden(bench, 0);
    assert_int_equal(load(bench), UNICYCLE_OK);
    const unicycle_settings *loaded = unicycle_controller_settings(bench->controller);
    size_t word = FRAME_WORDS - 1;
    for (size_t row = 0; row < unicycle_setting_count; row++) {
        const unicycle_setting *setting = &unicycle_setting_table[row];
        for (size_t i = 0; i < setting->count; i++, word++) {
            const uint32_t expected = word < RECORD_WORDS - 1 ? golden[word] : 0;
            float value = (float)expected;
            if (!setting->is_flag) {
                memcpy(&value, &expected, sizeof value);
            }
            assert_near(unicycle_setting_get(setting, loaded, i), value, 0.0);
        }
    }
}

/* Padding is always less than a word, so a word that no row reaches is a forgotten member. */
static void the_table_holds_every_member_once(void **state) {
    (void)state;
    unsigned char rows_at[sizeof(unicycle_settings)] = {0};
    for (size_t row = 0; row < unicycle_setting_count; row++) {
        const unicycle_setting *setting = &unicycle_setting_table[row];
        const size_t bytes = setting->count * (setting->is_flag ? sizeof(bool) : sizeof(float));
        assert_true(setting->offset + bytes <= sizeof rows_at);
        for (size_t i = 0; i < bytes; i++) {
            assert_int_equal(rows_at[setting->offset + i]++, 0);
        }
        assert_true(setting->armed == UNICYCLE_ARMED_FIXED || unicycle_setting_is_tuning(setting));
    }
    for (size_t byte = 0; byte < sizeof rows_at; byte += sizeof(float)) {
        assert_int_equal(rows_at[byte], 1);
    }
}

static void a_power_cut_at_any_word_leaves_the_old_settings_whole(void **state) {
    host_fixture *bench = *state;
    for (int old = 0; old < 4; old++) {
        const unicycle_flash before = bench->flash;
        for (long steps = 0; steps <= (long)words_written(); steps++) {
            bench->flash = before;
            bench->flash_steps_left = steps;
            assert_int_equal(save_marked(bench, old + 1), UNICYCLE_ERROR_STORAGE);
            const int mark = mark_after_reset(bench);
            assert_in_range(mark, old, steps == (long)words_written() ? old + 1 : old);
            /* Nor does a second cut, in the save that follows, touch the surviving copy. */
            bench->flash_steps_left = 20;
            assert_int_equal(save_marked(bench, 9), UNICYCLE_ERROR_STORAGE);
            assert_int_equal(mark_after_reset(bench), mark);
        }
        assert_int_equal(save_marked(bench, old + 1), UNICYCLE_OK);
        assert_int_equal(mark_after_reset(bench), old + 1);
    }
}

static void any_flipped_bit_is_noticed(void **state) {
    host_fixture *bench = *state;
    for (size_t bit = 0; bit < 32 * RECORD_WORDS; bit++) {
        put_golden(bench, 0);
        put_word(bench, 0, bit / 32, golden[bit / 32] ^ 1u << bit % 32);
        assert_int_equal(load(bench), UNICYCLE_ERROR_NO_SETTINGS);
    }
}

static const struct {
    size_t index;
    uint32_t word;
    unicycle_status status;
} unusable[] = {
    {FORMAT, 2, UNICYCLE_ERROR_VERSION},
    {4, 4, UNICYCLE_ERROR_OTHER_ROBOT},
    {5, 2000, UNICYCLE_ERROR_OTHER_ROBOT},
    {7, 3021, UNICYCLE_ERROR_OTHER_ROBOT},
    {8, 35100, UNICYCLE_ERROR_OTHER_ROBOT},
    {FIRST_FLAG, 2, UNICYCLE_ERROR_ARGUMENT},
    {PROBE_DUTY, 0x40000000, UNICYCLE_ERROR_ARGUMENT},       /* 2.0 */
    {RECORD_WORDS - 2, 0x7FC00000, UNICYCLE_ERROR_ARGUMENT}, /* NaN */
};

static void an_unusable_record_is_refused_with_the_reason(void **state) {
    host_fixture *bench = *state;
    for (size_t i = 0; i < COUNT_OF(unusable); i++) {
        unicycle_flash_init(&bench->flash);
        put_edited(bench, i % 2, unusable[i].index, unusable[i].word);
        assert_int_equal(load(bench), unusable[i].status);
        assert_near(unicycle_controller_settings(bench->controller)->level_rad[0], 0.0, 0.0);
    }
    unicycle_flash_init(&bench->flash);
    put_golden(bench, 0);
    seal(bench, 0, RECORD_WORDS - 1);
    assert_int_equal(load(bench), UNICYCLE_ERROR_NO_SETTINGS);
}

static void the_only_usable_copy_is_kept_even_if_it_is_the_older(void **state) {
    host_fixture *bench = *state;
    for (size_t i = 0; i < COUNT_OF(unusable); i++) {
        unicycle_flash_init(&bench->flash);
        assert_int_equal(save_marked(bench, 3), UNICYCLE_OK);
        put_edited(bench, 1, unusable[i].index, unusable[i].word);
        bench->flash_steps_left = 5;
        assert_int_equal(save_marked(bench, 4), UNICYCLE_ERROR_STORAGE);
        assert_int_equal(mark_after_reset(bench), 3);
    }
}

static void the_sequence_number_may_wrap(void **state) {
    host_fixture *bench = *state;
    put_edited(bench, 0, SEQUENCE, UINT32_MAX - 1);
    for (int mark = 1; mark < 5; mark++) {
        assert_int_equal(save_marked(bench, mark), UNICYCLE_OK);
        assert_int_equal(mark_after_reset(bench), mark);
    }
}

static void failing_flash_is_reported_and_costs_no_copy(void **state) {
    host_fixture *bench = *state;
    assert_int_equal(save_marked(bench, 1), UNICYCLE_OK);
    bench->unreadable[0] = true;
    assert_int_equal(load(bench), UNICYCLE_ERROR_STORAGE);
    assert_int_equal(save_marked(bench, 2), UNICYCLE_ERROR_STORAGE);
    bench->unreadable[0] = false;
    bench->stuck_bit = true;
    assert_int_equal(save_marked(bench, 3), UNICYCLE_ERROR_STORAGE);
    assert_int_equal(mark_after_reset(bench), 1);
}

static void storage_is_refused_while_armed_and_waits_for_the_motors_after(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    assert_int_equal(load(bench), UNICYCLE_ERROR_ARMED);
    assert_string_equal(host_fixture_ask(bench, "save"), "error: refused while armed\r\n");
    assert_false(bench->flash.changed);
    unicycle_controller_stop(bench->controller);
    assert_true(bench->outputs.motors_on);
    assert_int_equal(unicycle_storage_save(&bench->hal, bench->controller), UNICYCLE_OK);
    assert_false(bench->outputs.motors_on);
}

static void a_saved_policy_stands_a_robot_that_starts_with_none(void **state) {
    host_fixture *bench = *state;
    assert_contains(host_fixture_ask(bench, "status"), "# settings not loaded; no whole settings");
    assert_string_equal(host_fixture_ask(bench, "save"), "ok\r\n");
    bench->config = unicycle_robot_config(&bench->robot);
    bench->config.settings.tuning.learn = false;
    host_fixture_boot(bench);
    assert_contains(host_fixture_ask(bench, "status"), "# settings loaded\r\n");
    host_fixture_stand(bench);
    host_fixture_run(bench, 5.0);
    assert_true(bench->state->armed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        host_fixture_test(a_format_1_record_loads_and_is_written_again_byte_for_byte),
        host_fixture_test(fields_that_a_later_release_adds_are_skipped),
        host_fixture_test(a_first_release_record_replaces_every_setting_and_zeroes_the_later_ones),
        cmocka_unit_test(the_table_holds_every_member_once),
        host_fixture_test(a_power_cut_at_any_word_leaves_the_old_settings_whole),
        host_fixture_test(any_flipped_bit_is_noticed),
        host_fixture_test(an_unusable_record_is_refused_with_the_reason),
        host_fixture_test(the_only_usable_copy_is_kept_even_if_it_is_the_older),
        host_fixture_test(the_sequence_number_may_wrap),
        host_fixture_test(failing_flash_is_reported_and_costs_no_copy),
        host_fixture_test(storage_is_refused_while_armed_and_waits_for_the_motors_after),
        host_fixture_test(a_saved_policy_stands_a_robot_that_starts_with_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
