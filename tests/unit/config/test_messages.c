#include "check.h"

#include <string.h>
#include <unicycle/unicycle.h>

/* The last message is that of a value with no name. */
static void assert_all_differ(const char *const *messages, size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_in_range(strlen(messages[i]), 2, 50);
        for (size_t j = 0; j < i; j++) {
            assert_string_not_equal(messages[i], messages[j]);
        }
    }
}

static void each_status_has_its_own_message(void **state) {
    (void)state;
    const char *messages[UNICYCLE_ERROR_PORT + 2];
    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        messages[i] = unicycle_status_message((unicycle_status)i);
    }
    assert_all_differ(messages, COUNT_OF(messages));
}

static void each_reason_to_disarm_has_its_own_message(void **state) {
    (void)state;
    const char *messages[UNICYCLE_DISARM_ROLLING_MOTOR_REVERSED + 2];
    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        messages[i] = unicycle_disarm_message((unicycle_disarm_reason)i);
    }
    assert_all_differ(messages, COUNT_OF(messages));
}

static void each_blocker_has_its_own_message(void **state) {
    (void)state;
    const char *messages[32];
    size_t count = 0;
    for (uint32_t bit = 1; bit <= 2 * UNICYCLE_BLOCKER_BATTERY_LOW; bit *= 2) {
        messages[count++] = unicycle_blocker_message(bit);
    }
    assert_all_differ(messages, count);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_status_has_its_own_message),
        cmocka_unit_test(each_reason_to_disarm_has_its_own_message),
        cmocka_unit_test(each_blocker_has_its_own_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
