#include "check.h"
#include "fake_hal.h"

#include <string.h>

enum {
    EVERY_RULE = 2 * UNICYCLE_RULE_RESTORED - 1,
    STORAGE_RULES = UNICYCLE_RULE_STORAGE | UNICYCLE_RULE_RESTORED
};

static fake_hal fake;
static unicycle_storage_backup backup;

static unicycle_conformance try_hal(defect chosen, unicycle_storage_backup *room) {
    unicycle_config config = unicycle_config_default();
    config.period_s = FAKE_PERIOD_US * 1e-6f;
    config.imu_count = FAKE_IMUS;
    fake_hal_init(&fake, chosen);
    return unicycle_conformance_run(&fake.hal, &config, room);
}

static void assert_storage_is_as_before(void) {
    static fake_hal fresh;
    fake_hal_init(&fresh, NO_DEFECT);
    assert_memory_equal(&fake.flash, &fresh.flash, sizeof fresh.flash);
}

static void a_sound_hal_keeps_every_rule_and_its_settings(void **state) {
    (void)state;
    const unicycle_conformance result = try_hal(NO_DEFECT, &backup);
    assert_int_equal(result.checked, EVERY_RULE);
    assert_int_equal(result.broken, 0);
    assert_storage_is_as_before();
}

static void storage_is_not_erased_without_a_whole_backup(void **state) {
    (void)state;
    assert_int_equal(try_hal(NO_DEFECT, NULL).checked, EVERY_RULE & ~STORAGE_RULES);
    assert_int_equal(fake.erases, 0);
    assert_int_equal(try_hal(STORAGE_IS_UNREADABLE, &backup).broken, UNICYCLE_RULE_STORAGE);
    assert_int_equal(fake.erases, 0);
    assert_storage_is_as_before();
}

static void each_defect_breaks_its_own_rule(void **state) {
    (void)state;
    static const struct {
        defect defect;
        uint32_t broken;
    } cases[] = {
        {HALF_A_LINK, UNICYCLE_RULE_FUNCTIONS},
        {CLOCK_WRAPS, UNICYCLE_RULE_CLOCK | UNICYCLE_RULE_PERIOD | UNICYCLE_RULE_SAMPLE_TIMES},
        {READ_FORGETS_THE_TIME, UNICYCLE_RULE_CLOCK},
        {TICKS_DRIFT, UNICYCLE_RULE_PERIOD},
        {TICKS_CATCH_UP, UNICYCLE_RULE_MISSED_TICKS},
        {READ_BLOCKS, UNICYCLE_RULE_NO_BLOCKING},
        {LINK_BLOCKS, UNICYCLE_RULE_NO_BLOCKING},
        {SECOND_IMU_IS_DEAD, UNICYCLE_RULE_SAMPLE_TIMES},
        {SAMPLES_FROM_THE_FUTURE, UNICYCLE_RULE_SAMPLE_TIMES},
        {ACCELERATION_IN_G, UNICYCLE_RULE_IMU_UNITS},
        {RATE_IN_DEGREES, UNICYCLE_RULE_IMU_UNITS},
        {ENCODER_HAS_12_BITS, UNICYCLE_RULE_WHEELS},
        {CURRENT_IS_NAN, UNICYCLE_RULE_WHEELS},
        {LINK_IGNORES_CAPACITY, UNICYCLE_RULE_LINK},
        {LINK_REFUSES_LONG_LINES, UNICYCLE_RULE_LINK},
        {ERASES_TO_ZERO, STORAGE_RULES},
        {SLOTS_SHARE_A_SECTOR, UNICYCLE_RULE_STORAGE},
        {SLOTS_ARE_TOO_SHORT, UNICYCLE_RULE_STORAGE},
        {WRITES_ARE_LOST, STORAGE_RULES},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const uint32_t broken = try_hal(cases[i].defect, &backup).broken;
        if (broken != cases[i].broken) {
            fail_msg("case %zu broke 0x%x, not 0x%x", i, broken, cases[i].broken);
        }
    }
}

static void the_report_names_the_broken_rule(void **state) {
    (void)state;
    const unicycle_conformance result = try_hal(ACCELERATION_IN_G, NULL);
    unicycle_conformance_send(&fake.hal, &result);
    assert_contains(fake.sent, "# ok: sample times\r\n# BROKEN: IMU units\r\n");
    assert_contains(fake.sent, "# not tried: restored\r\n# conformance: FAILED\r\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sound_hal_keeps_every_rule_and_its_settings),
        cmocka_unit_test(storage_is_not_erased_without_a_whole_backup),
        cmocka_unit_test(each_defect_breaks_its_own_rule),
        cmocka_unit_test(the_report_names_the_broken_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
