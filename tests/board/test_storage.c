/* Saved settings in the chip's flash. */
#include "stand.h"

#include "parts/settings_slots.h"

#define OK "ok\n"

static void reboot(stand *self, const char *how) {
    stand_fault(self, how);
    stand_run(self, 0.02);
}

static void change_and_save(stand *self, const char *line) {
    assert_string_equal(stand_ask(self, line), OK);
    assert_string_equal(stand_ask(self, "save"), OK);
}

static void a_learned_policy_survives_a_reset_and_balances(void **state) {
    stand *self = *state;
    stand_run(self, 0.02);
    const double designed = stand_status(self, "roll_gain");
    stand_balance(self);
    stand_run(self, 8.0);
    assert_string_equal(stand_ask(self, "stop"), OK);
    const double learned = stand_status(self, "roll_gain");
    assert_true(learned != designed);
    assert_string_equal(stand_ask(self, "set learn 0"), OK);
    assert_string_equal(stand_ask(self, "save"), OK);

    reboot(self, "reset");
    stand_balance(self);
    stand_run(self, 2.0);
    assert_true(stand_is_balancing(self));
    assert_near(stand_status(self, "roll_gain"), learned, 0.0);
    assert_contains(self->heard, "# settings loaded\n");
}

/* The designed policy would stand, so a fall shows that the saved one is in use. */
static void a_saved_empty_policy_is_used_too(void **state) {
    stand *self = *state;
    stand_run(self, 0.02);
    assert_string_equal(stand_ask(self, "forget"), OK);
    change_and_save(self, "set learn 0");
    reboot(self, "power-cut");
    stand_run(self, 2.0);
    stand_press(self);
    assert_false(self->board.outputs.led);
    unicycle_world_release(self->world);
    unicycle_world_push(self->world, 0.05, 0.05);
    stand_run(self, 2.0);
    assert_true(unicycle_world_truth(self->world)->on_its_side);
}

static void a_record_from_a_pc_is_saved_again_byte_for_byte(void **state) {
    stand *self = *state;
    workbench *pc = workbench_open("nucleo", 1);
    workbench_stand(pc);
    workbench_run(pc, 10.0);
    assert_contains(workbench_ask(pc, "stop"), "ok");
    assert_contains(workbench_ask(pc, "save"), "ok");
    settings_slots_put(self->board.chip, &pc->flash);
    stand_run(self, 0.02);

    unicycle_flash slots;
    unicycle_flash_init(&slots);
    settings_slots_put(self->board.chip, &slots);
    assert_string_equal(stand_ask(self, "save"), OK);
    settings_slots_get(self->board.chip, &slots);
    assert_memory_equal(slots.bytes, pc->flash.bytes, sizeof slots.bytes);
    workbench_close(pc);
}

static void a_save_is_refused_while_armed(void **state) {
    stand *self = *state;
    stand_balance(self);
    assert_string_equal(stand_ask(self, "save"), "error: refused while armed\n");
    stand_run(self, 0.5);
    assert_int_equal(self->board.chip->flash_steps, 0);
    assert_true(stand_is_balancing(self));
    assert_ticks_undisturbed(self);
}

static void the_fastest_watchdog_outlasts_the_slowest_erase(void **state) {
    stand *self = *state;
    stand_fault(self, "watchdog-clock=47000");
    stand_run(self, 0.02);
    assert_string_equal(stand_ask(self, "save"), OK);
    assert_between(board_now_ns(&self->board), 2 * SECOND, 2.2 * SECOND);
    stand_run(self, 1.0);
    assert_int_equal(self->board.analyser.resets, 0);
}

/* Returns the whole reply to `get` after the power has come back. */
static const char *cut_a_save(stand *self, uint64_t step) {
    char fault[32];
    snprintf(fault, sizeof fault, "flash-cut=%u", (unsigned)step);
    assert_string_equal(stand_ask(self, "set probe_duty 0.3"), OK);
    stand_fault(self, fault);
    const unsigned resets = self->board.analyser.resets;
    stand_type(self, "save");
    for (int ms = 0; self->board.analyser.resets == resets; ms += 10) {
        assert_in_range(ms, 0, 3000);
        stand_run(self, 0.01);
    }
    stand_run(self, 0.02);
    return stand_ask(self, "get probe_duty");
}

static void a_power_cut_at_any_step_of_a_save_leaves_the_old_settings(void **state) {
    stand *self = *state;
    chip *mcu = self->board.chip;
    stand_run(self, 0.02);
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
    assert_string_equal(stand_ask(self, "get probe_duty"), "# probe_duty 0.3\n" OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        stand_test(a_learned_policy_survives_a_reset_and_balances),
        stand_test(a_saved_empty_policy_is_used_too),
        stand_test(a_record_from_a_pc_is_saved_again_byte_for_byte),
        stand_test(a_save_is_refused_while_armed),
        stand_test(the_fastest_watchdog_outlasts_the_slowest_erase),
        stand_test(a_power_cut_at_any_step_of_a_save_leaves_the_old_settings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
