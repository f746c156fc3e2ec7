/* Saved settings in the chip's flash. */
#include "board_fixture.h"

#include "parts/settings_slots.h"

#define OK "ok\n"
#define LOW_SUPPLY                                                                                 \
    "# the supply is below 2.8 V, too low to write flash: charge the battery\nerror: the storage " \
    "failed\n"

static void reboot(board_fixture *self, const char *how) {
    board_fixture_fault(self, how);
    board_fixture_run(self, 0.02);
}

static void change_and_save(board_fixture *self, const char *line) {
    assert_string_equal(board_fixture_ask(self, line), OK);
    assert_string_equal(board_fixture_ask(self, "save"), OK);
}

static void a_learned_policy_survives_a_reset_and_balances(void **state) {
    board_fixture *self = *state;
    board_fixture_run(self, 0.02);
    const double designed = board_fixture_status(self, "roll_gain");
    board_fixture_balance(self);
    board_fixture_run(self, 8.0);
    assert_string_equal(board_fixture_ask(self, "stop"), OK);
    const double learned = board_fixture_status(self, "roll_gain");
    assert_true(learned != designed);
    assert_string_equal(board_fixture_ask(self, "set learn 0"), OK);
    assert_string_equal(board_fixture_ask(self, "save"), OK);

    reboot(self, "reset");
    board_fixture_balance(self);
    board_fixture_run(self, 2.0);
    assert_true(board_fixture_is_balancing(self));
    assert_near(board_fixture_status(self, "roll_gain"), learned, 0.0);
    assert_contains(self->heard, "# settings loaded\n");
}

/* The designed policy would stand, so a fall shows that the saved one is in use. */
static void a_saved_empty_policy_is_used_too(void **state) {
    board_fixture *self = *state;
    board_fixture_run(self, 0.02);
    assert_string_equal(board_fixture_ask(self, "forget"), OK);
    change_and_save(self, "set learn 0");
    reboot(self, "power-cut");
    board_fixture_run(self, 2.0);
    board_fixture_press(self);
    assert_false(self->board.outputs.led);
    unicycle_world_release(self->world);
    unicycle_world_push(self->world, 0.05, 0.05);
    board_fixture_run(self, 2.0);
    assert_true(unicycle_world_truth(self->world)->on_its_side);
}

static void a_record_from_a_pc_is_saved_again_byte_for_byte(void **state) {
    board_fixture *self = *state;
    host_fixture *pc = host_fixture_open("nucleo", 1);
    host_fixture_stand(pc);
    host_fixture_run(pc, 10.0);
    assert_contains(host_fixture_ask(pc, "stop"), "ok");
    assert_contains(host_fixture_ask(pc, "save"), "ok");
    settings_slots_put(self->board.chip, &pc->flash);
    board_fixture_run(self, 0.02);

    unicycle_flash slots;
    unicycle_flash_init(&slots);
    settings_slots_put(self->board.chip, &slots);
    assert_string_equal(board_fixture_ask(self, "save"), OK);
    settings_slots_get(self->board.chip, &slots);
    assert_memory_equal(slots.bytes, pc->flash.bytes, sizeof slots.bytes);
    host_fixture_close(pc);
}

static void a_save_is_refused_while_armed(void **state) {
    board_fixture *self = *state;
    board_fixture_balance(self);
    assert_string_equal(board_fixture_ask(self, "save"), "error: refused while armed\n");
    board_fixture_run(self, 0.5);
    assert_int_equal(self->board.chip->flash_steps, 0);
    assert_true(board_fixture_is_balancing(self));
    assert_ticks_undisturbed(self);
}

static void the_fastest_watchdog_outlasts_the_slowest_erase(void **state) {
    board_fixture *self = *state;
    board_fixture_fault(self, "watchdog-clock=47000");
    board_fixture_run(self, 0.02);
    assert_string_equal(board_fixture_ask(self, "save"), OK);
    assert_between(board_now_ns(&self->board), 2 * SECOND, 2.2 * SECOND);
    board_fixture_run(self, 1.0);
    assert_int_equal(self->board.analyser.resets, 0);
}

static void the_port_waits_for_the_slowest_watchdog_to_take_its_settings(void **state) {
    board_fixture *self = *state;
    board_fixture_fault(self, "watchdog-clock=17000");
    board_fixture_run(self, 0.02);
    assert_string_equal(board_fixture_ask(self, "save"), OK);
    assert_int_equal(self->board.analyser.resets, 0);
}

static void a_save_on_a_low_supply_is_refused_and_touches_nothing(void **state) {
    board_fixture *self = *state;
    board_fixture_run(self, 0.02);
    assert_string_equal(board_fixture_ask(self, "set probe_duty 0.15"), OK);
    board_fixture_fault(self, "chip-supply=2.75");
    assert_string_equal(board_fixture_ask(self, "save"), LOW_SUPPLY);
    assert_int_equal(self->board.chip->flash_steps, 0);

    board_fixture_fault(self, "chip-supply=3.1");
    assert_string_equal(board_fixture_ask(self, "save"), OK);
    reboot(self, "power-cut");
    assert_string_equal(board_fixture_ask(self, "get probe_duty"), "# probe_duty 0.15\n" OK);
}

static void a_supply_that_sinks_during_a_save_leaves_the_old_settings(void **state) {
    board_fixture *self = *state;
    const chip *mcu = self->board.chip;
    board_fixture_run(self, 0.02);
    change_and_save(self, "set probe_duty 0.15");
    static const uint64_t steps[] = {1, 40}; /* in the erase, and among the words */
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        assert_string_equal(board_fixture_ask(self, "set probe_duty 0.3"), OK);
        const uint64_t last_step = mcu->flash_steps + steps[i];
        board_fixture_type(self, "save");
        while (mcu->flash_steps < last_step) {
            assert_false(self->reply_ended);
            board_fixture_run(self, 0.001);
        }
        board_fixture_fault(self, "chip-supply=2.6");
        assert_string_equal(board_fixture_await(self, NULL), LOW_SUPPLY);
        board_fixture_fault(self, "chip-supply=3.3");
        reboot(self, "power-cut");
        assert_string_equal(board_fixture_ask(self, "get probe_duty"), "# probe_duty 0.15\n" OK);
    }
}

/* Returns the whole reply to `get` after the power has come back. */
static const char *cut_a_save(board_fixture *self, uint64_t step) {
    char fault[32];
    snprintf(fault, sizeof fault, "flash-cut=%u", (unsigned)step);
    assert_string_equal(board_fixture_ask(self, "set probe_duty 0.3"), OK);
    board_fixture_fault(self, fault);
    const unsigned resets = self->board.analyser.resets;
    board_fixture_type(self, "save");
    for (int ms = 0; self->board.analyser.resets == resets; ms += 10) {
        assert_in_range(ms, 0, 3000);
        board_fixture_run(self, 0.01);
    }
    board_fixture_run(self, 0.02);
    return board_fixture_ask(self, "get probe_duty");
}

static void a_power_cut_at_any_step_of_a_save_leaves_the_old_settings(void **state) {
    board_fixture *self = *state;
    chip *mcu = self->board.chip;
    board_fixture_run(self, 0.02);
    change_and_save(self, "set probe_duty 0.15");
    const uint64_t steps = mcu->flash_steps; /* the erase, then each word */
    change_and_save(self, "set probe_duty 0.2");
    unicycle_flash two_copies;
    settings_slots_get(mcu, &two_copies);

    assert_in_range(steps, 100, 1025);
    for (uint64_t step = 1; step <= steps; step++) {
        settings_slots_put(mcu, &two_copies);
        assert_string_equal(cut_a_save(self, step), "# probe_duty 0.2\n" OK);
        unicycle_flash after;
        settings_slots_get(mcu, &after);
        assert_memory_not_equal(after.bytes, two_copies.bytes, UNICYCLE_STORAGE_SLOT_BYTES);
    }
    change_and_save(self, "set probe_duty 0.3");
    reboot(self, "power-cut");
    assert_string_equal(board_fixture_ask(self, "get probe_duty"), "# probe_duty 0.3\n" OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        board_fixture_test(a_learned_policy_survives_a_reset_and_balances),
        board_fixture_test(a_saved_empty_policy_is_used_too),
        board_fixture_test(a_record_from_a_pc_is_saved_again_byte_for_byte),
        board_fixture_test(a_save_is_refused_while_armed),
        board_fixture_test(the_fastest_watchdog_outlasts_the_slowest_erase),
        board_fixture_test(the_port_waits_for_the_slowest_watchdog_to_take_its_settings),
        board_fixture_test(a_save_on_a_low_supply_is_refused_and_touches_nothing),
        board_fixture_test(a_supply_that_sinks_during_a_save_leaves_the_old_settings),
        board_fixture_test(a_power_cut_at_any_step_of_a_save_leaves_the_old_settings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
