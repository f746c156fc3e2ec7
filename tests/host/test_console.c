#include "check.h"
#include "host_fixture.h"

#include <string.h>

#define OK "ok\r\n"
#define ARMED "error: refused while armed\r\n"
#define JUNK "error: not text, or over 55 characters\r\n"
#define SCALE "# current_scale 1.0\r\n" OK

static const char *hear(host_fixture *bench, const char *typed) {
    host_fixture_clear(bench);
    host_fixture_type(bench, typed);
    host_fixture_run(bench, 1.0);
    return bench->heard;
}

static void lines_are_taken_as_terminals_send_them(void **state) {
    static const char *const lines[] = {"get current_scale\n", "get current_scale\r",
                                        "\r\nget current_scale\r\n\r\n", " GET \t Current_Scale \n",
                                        "\b\bgex\bt current_scalee\x7f\n"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_string_equal(hear(*state, lines[i]), SCALE);
    }
    assert_string_equal(hear(*state, "get cur"), "");
    assert_string_equal(hear(*state, "rent_scale\n"), SCALE);
}

static void junk_is_rejected_whole(void **state) {
    host_fixture *bench = *state;
    host_fixture_type_bytes(bench, "set current_scale 0.2\0", 22);
    assert_string_equal(hear(bench, "\n"), JUNK);
    assert_string_equal(hear(bench, "\xff\bset current_scale 0.2\n"), JUNK);
    host_fixture_type(bench, "set current_scale 0.2");
    for (int i = 0; i < 300; i++) {
        host_fixture_type(bench, "0000000000");
    }
    assert_string_equal(hear(bench, "\nget current_scale\n"), JUNK SCALE);
}

static void mistakes_are_answered_with_the_remedy(void **state) {
    static const char *const cases[][2] = {
        {"arm", "error: unknown command; try help\r\n"},
        {"saved", "error: unknown command; try help\r\n"},
        {"forget it", "error: usage is forget\r\n"},
        {"get probe", "error: unknown name; try get\r\n"},
        {"get learn 1", "error: usage is get [NAME]\r\n"},
        {"set learn", "error: usage is set NAME VALUE\r\n"},
        {"set learn 0.5", "error: learn is 0 or 1\r\n"},
        {"set probe_duty 0.6", "error: probe_duty is from 0.0 to 0.5\r\n"},
        {"set probe_duty nan", "error: probe_duty is from 0.0 to 0.5\r\n"},
        {"set probe_duty 0,2", "error: probe_duty is from 0.0 to 0.5\r\n"},
        {"stream", "error: usage is stream off|telemetry|raw\r\n"},
        {"goto far", "error: usage is goto METRES\r\n"},
        {"speed 0.1", "error: refused while not balancing\r\n"},
        {"drive 0.1 -30", "error: refused while not balancing\r\n"},
        {"drive 0.1", "error: usage is drive MPS DEGPS\r\n"},
        {"drive 0.1 2 3", "error: usage is drive MPS DEGPS\r\n"},
        {"calibrate all", "error: usage is calibrate gyro|level|accel\r\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(host_fixture_ask(*state, cases[i][0]), cases[i][1]);
    }
    assert_contains(host_fixture_ask(*state, "help"), "# calibrate gyro|level|accel\r\n");
    assert_int_equal(host_fixture_count(*state, "# "), 14);
}

static const char *set_to(host_fixture *bench, const char *name, double value) {
    char line[128];
    snprintf(line, sizeof line, "set %s %g", name, value);
    return host_fixture_ask(bench, line);
}

static void each_value_takes_the_range_that_it_states_and_no_other_changes(void **state) {
    host_fixture *bench = *state;
    char listing[2048];
    snprintf(listing, sizeof listing, "%s", host_fixture_ask(bench, "get"));
    assert_int_equal(host_fixture_count(bench, "# "), 21);
    for (const char *line = listing; *line == '#'; line = strchr(line, '\n') + 1) {
        char name[40];
        assert_int_equal(sscanf(line, "# %39s", name), 1);
        const char *refusal = set_to(bench, name, 1e9);
        const bool flag = strstr(refusal, " is 0 or 1") != NULL;
        const double ends[] = {flag ? 0.0 : number_after(refusal, " from "),
                               flag ? 1.0 : number_after(refusal, " to ")};
        for (size_t i = 0; i < 2; i++) {
            assert_string_equal(set_to(bench, name, ends[i]), OK);
            assert_near(number_after(host_fixture_ask(bench, "get"), name), ends[i], 0.0);
        }
        assert_string_equal(set_to(bench, name, number_after(line, name)), OK);
        assert_string_equal(host_fixture_ask(bench, "get"), listing);
    }
}

static void limits_only_tighten_and_wiring_is_fixed_while_armed(void **state) {
    host_fixture *bench = *state;
    static const char *const limits[] = {"probe_duty",
                                         "reaction_duty_limit",
                                         "rolling_duty_limit",
                                         "safety_angle_rad",
                                         "reaction_learning_duty_limit",
                                         "rolling_learning_duty_limit",
                                         "out_of_bounds_s",
                                         "max_speed_mps"};
    host_fixture_stand(bench);
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        const double value = number_after(host_fixture_ask(bench, "get"), limits[i]);
        assert_string_equal(set_to(bench, limits[i], 0.9 * value), OK);
        assert_contains(set_to(bench, limits[i], 0.95 * value), "only be tightened");
    }
    assert_string_equal(set_to(bench, "episode_limit_s", 100), OK);
    assert_contains(set_to(bench, "episode_limit_s", 101), "only be tightened");
    assert_contains(set_to(bench, "episode_limit_s", 0), "only be tightened");
    static const char *const refused[] = {"set rolling_motor_reversed 1",
                                          "set level_roll_rad 0.1",
                                          "forget",
                                          "selftest",
                                          "calibrate gyro",
                                          "calibrate level"};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        assert_string_equal(host_fixture_ask(bench, refused[i]), ARMED);
    }
    assert_true(bench->state->armed);
}

static void status_tells_why_the_robot_is_not_armed(void **state) {
    host_fixture *bench = *state;
    assert_contains(host_fixture_ask(bench, "status"),
                    "# armed 0\r\n# blockers run switch is off; gyros are calibrating\r\n");
    host_fixture_stand(bench);
    assert_contains(host_fixture_ask(bench, "status"), "# armed 1\r\n");
    unicycle_world_push(bench->world, 5.0, 0.0);
    host_fixture_run(bench, 1.0);
    assert_string_equal(set_to(bench, "learn", 0), OK); /* or the gain moves on after the reply */
    assert_contains(host_fixture_ask(bench, "status"), "# last_disarm fall\r\n# falls 1\r\n");
    const unicycle_policy *policy = &unicycle_controller_settings(bench->controller)->policy;
    assert_near(number_after(bench->heard, "# pitch_gain "), policy->axes[1].gain[0], 1e-5);
    assert_string_equal(host_fixture_ask(bench, "forget"), OK);
    assert_contains(host_fixture_ask(bench, "status"), "# roll_gain 0.0 0.0 0.0\r\n");
}

static void a_reply_is_whole_and_unbroken_on_a_saturated_link(void **state) {
    host_fixture *bench = *state;
    assert_string_equal(set_to(bench, "log_period_s", 0), OK);
    char quiet[2048];
    snprintf(quiet, sizeof quiet, "%s", host_fixture_ask(bench, "get"));
    bench->link_bytes_per_s = 960.0;
    bench->log_switch = true;
    host_fixture_run(bench, 0.5);
    assert_contains(host_fixture_ask(bench, "get"), quiet);
}

static void a_pasted_script_is_answered_in_order(void **state) {
    host_fixture *bench = *state;
    host_fixture_type(bench, "calibrate gyro\nsave\n");
    host_fixture_run(bench, 2.0);
    assert_int_equal(host_fixture_count(bench, "ok"), 2);
    for (int i = 0; i < 40; i++) {
        host_fixture_type(bench, "set rolling_learning_duty_limit 0.5\nget current_scale\n");
    }
    const char *heard = hear(bench, "");
    for (size_t i = 0; i < 40; i++) {
        assert_memory_equal(heard + i * strlen(OK SCALE), OK SCALE, strlen(OK SCALE));
    }
}

static void stop_overtakes_replies_that_the_link_cannot_carry(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    bench->link_bytes_per_s = 0.0;
    for (int i = 0; i < 30; i++) {
        host_fixture_type(bench, "status\n");
    }
    host_fixture_run(bench, 0.1);
    assert_true(bench->outputs.motors_on);
    host_fixture_type(bench, "stop\n");
    host_fixture_tick(bench);
    host_fixture_tick(bench);
    assert_false(bench->outputs.motors_on);
    assert_int_equal(bench->state->disarm_reason, UNICYCLE_DISARM_STOP);

    bench->link_bytes_per_s = 11520.0;
    host_fixture_run(bench, 3.0);
    assert_int_equal(host_fixture_count(bench, "ok") + host_fixture_count(bench, "error: too many"),
                     31);
    assert_string_equal(bench->heard + bench->heard_count - strlen(OK), OK);
}

static void stop_overtakes_a_flood_of_commands(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    bench->link_bytes_per_s = 1e6;
    for (int i = 0; i < 500; i++) {
        host_fixture_type(bench, "x\n");
    }
    host_fixture_type(bench, "stop\n");
    host_fixture_run(bench, 0.2);
    assert_false(bench->outputs.motors_on);
}

static void stop_works_after_noise_or_half_a_line(void **state) {
    host_fixture *bench = *state;
    static const char *const lines[] = {
        "\xf8stop", "goto 1STOP ", "stoo\bp",
        "a line that runs on for far longer than any command: stop"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        unicycle_world_hold(bench->world, 0.0, 0.0, false, 0.5);
        host_fixture_stand(bench);
        assert_string_equal(host_fixture_ask(bench, lines[i]), OK);
        assert_false(bench->outputs.motors_on);
    }
}

static void no_run_of_commands_moves_a_motor(void **state) {
    host_fixture *bench = *state;
    static const char *const words[] = {
        "\n",         "\n",           "\nstop\n", "\nselftest\n", "\ncalibrate ",
        "gyro",       "accel",        "\nset ",   "learn ",       "1",
        "0.5",        "\nspeed ",     "\ngoto ",  "\nturn ",      "\nsave\n",
        "\nforget\n", "\nstream raw", "\nstatus", "\b",           "\x80",
        " ",          "\nget "};
    uint64_t seed = 5;
    bench->run_switch = true;
    bench->log_switch = true;
    size_t replies = 0;
    for (int tick = 0; tick < 30000; tick++) {
        if (tick % 8 == 0 && bench->typed_count < 100) {
            const size_t pick = (size_t)random_between(&seed, 0.0f, 1e4f) % COUNT_OF(words);
            host_fixture_type(bench, words[pick]);
        }
        host_fixture_clear(bench);
        host_fixture_tick(bench);
        assert_false(bench->outputs.motors_on);
        replies += host_fixture_count(bench, "ok");
    }
    assert_true(replies > 300);
}

static void a_speed_holds_while_it_is_renewed_and_then_lapses(void **state) {
    host_fixture *bench = *state;
    assert_string_equal(host_fixture_ask(bench, "set learn 0"), OK);
    host_fixture_stand(bench);
    for (int i = 0; i < 8; i++) {
        assert_string_equal(host_fixture_ask(bench, "speed 0.2"), OK);
        host_fixture_run(bench, 0.9);
    }
    const double *position_m = unicycle_world_truth(bench->world)->position_m;
    const double last_heard_m = position_m[0];
    assert_between(last_heard_m, 1.1, 1.5);
    host_fixture_run(bench, 4.0);
    const double stopped_m = position_m[0];
    host_fixture_run(bench, 4.0);
    assert_between(position_m[0] - last_heard_m, -0.05, 0.3);
    assert_near(position_m[0], stopped_m, 0.03);
}

static void goto_outlasts_the_speed_that_it_replaces(void **state) {
    host_fixture *bench = *state;
    assert_string_equal(host_fixture_ask(bench, "set learn 0"), OK);
    host_fixture_stand(bench);
    assert_string_equal(host_fixture_ask(bench, "speed 0.1"), OK);
    assert_string_equal(host_fixture_ask(bench, "goto -1"), OK);
    host_fixture_run(bench, 12.0);
    assert_near(unicycle_world_truth(bench->world)->position_m[0], -1.0, 0.05);
    assert_near(number_after(host_fixture_ask(bench, "status"), "# distance_m "), -1.0, 0.05);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        host_fixture_test(lines_are_taken_as_terminals_send_them),
        host_fixture_test(junk_is_rejected_whole),
        host_fixture_test(mistakes_are_answered_with_the_remedy),
        host_fixture_test(each_value_takes_the_range_that_it_states_and_no_other_changes),
        host_fixture_test(limits_only_tighten_and_wiring_is_fixed_while_armed),
        host_fixture_test(status_tells_why_the_robot_is_not_armed),
        host_fixture_test(a_reply_is_whole_and_unbroken_on_a_saturated_link),
        host_fixture_test(a_pasted_script_is_answered_in_order),
        host_fixture_test(stop_overtakes_replies_that_the_link_cannot_carry),
        host_fixture_test(stop_overtakes_a_flood_of_commands),
        host_fixture_test(stop_works_after_noise_or_half_a_line),
        host_fixture_test(no_run_of_commands_moves_a_motor),
        host_fixture_test(a_speed_holds_while_it_is_renewed_and_then_lapses),
        host_fixture_test(goto_outlasts_the_speed_that_it_replaces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
