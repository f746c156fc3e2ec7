/* The battery, on the simulated robot. */
#include "check.h"
#include "host_fixture.h"

#include <math.h>
#include <string.h>

#define NOMINAL_V 7.4

static float told_v;

static void tell_voltage(unicycle_inputs *inputs) {
    inputs->battery_v = told_v;
}

static host_fixture *with_battery(host_fixture *bench, unicycle_drive drive, double supply_sag) {
    unicycle_error error;
    bench->robot.battery_v = NOMINAL_V;
    bench->robot.supply_sag = supply_sag;
    bench->robot.wheels[0].drive = bench->robot.wheels[1].drive = drive;
    assert_true(unicycle_robot_designed_config(&bench->robot, &bench->config, &error));
    bench->config.settings.tuning.learn = false;
    unicycle_world_destroy(bench->world);
    bench->world = unicycle_world_create(&bench->robot, UNICYCLE_PHYSICS_BUILTIN, 1, &error);
    host_fixture_boot(bench);
    return bench;
}

static unicycle_battery_level level_at(host_fixture *bench, float voltage_v, double seconds) {
    told_v = voltage_v;
    bench->tamper = tell_voltage;
    host_fixture_run(bench, seconds);
    return bench->state->battery_level;
}

static void a_robot_without_one_shows_none(void **state) {
    host_fixture *bench = *state;
    bench->log_switch = true;
    host_fixture_run(bench, 0.2);
    assert_contains(bench->heard, ", format: 1\r\n");
    assert_null(strstr(bench->heard, "vbat"));
    assert_contains(host_fixture_ask(bench, "status"), "# battery none\r\n");
}

static void it_warns_first_and_then_refuses_to_arm(void **state) {
    host_fixture *bench = with_battery(*state, UNICYCLE_DRIVE_COAST, 0.0);
    bench->log_switch = bench->run_switch = true;
    assert_int_equal(level_at(bench, 7.1f, 2.0), UNICYCLE_BATTERY_GOOD);
    assert_contains(bench->heard, ", vbat: 7.1, vlevel: 1, format: 1\r\n");
    assert_contains(host_fixture_ask(bench, "status"), "# battery_v 7.1\r\n# battery good\r\n");

    assert_int_equal(level_at(bench, 6.8f, 10.0), UNICYCLE_BATTERY_WARNING);
    assert_int_equal(bench->state->blockers, 0);
    assert_contains(host_fixture_ask(bench, "status"), "# battery warning; charge it soon\r\n");

    assert_int_equal(level_at(bench, 6.6f, 10.0), UNICYCLE_BATTERY_LOW);
    host_fixture_press(bench);
    assert_false(bench->state->armed);
    assert_contains(host_fixture_ask(bench, "status"), "battery is low\r\n");

    /* Resting lifts a flat battery a little, which is no charge. */
    assert_int_equal(level_at(bench, 6.7f, 10.0), UNICYCLE_BATTERY_LOW);
    assert_int_equal(level_at(bench, 8.4f, 3.0), UNICYCLE_BATTERY_GOOD);
    host_fixture_press(bench);
    assert_true(bench->state->armed);
}

static void the_config_can_give_both_thresholds(void **state) {
    host_fixture *bench = *state;
    bench->config.battery_low_v = 10.0f;
    bench->config.battery_warning_v = 11.0f;
    host_fixture_boot(bench);
    assert_int_equal(level_at(bench, 11.05f, 0.1), UNICYCLE_BATTERY_GOOD);
    assert_int_equal(level_at(bench, 10.95f, 10.0), UNICYCLE_BATTERY_WARNING);
    assert_int_equal(level_at(bench, 10.05f, 10.0), UNICYCLE_BATTERY_WARNING);
    assert_int_equal(level_at(bench, 9.95f, 10.0), UNICYCLE_BATTERY_LOW);
    assert_int_equal(level_at(bench, 0.0f, 0.01), UNICYCLE_BATTERY_NONE);
    assert_false(bench->state->blockers & UNICYCLE_BLOCKER_BATTERY_LOW);
}

static void a_voltage_that_makes_no_sense_is_refused_in_the_config(void **state) {
    const host_fixture *bench = *state;
    static unicycle_cell
        memory[UNICYCLE_CONTROLLER_CELLS(2, UNICYCLE_LAYOUT_AXES, UNICYCLE_CRITIC_TRANSITION)];
    const float voltages[][3] = {{-1, 0, 0}, {NAN, 0, 0}, {7, -1, 0}, {7, 0, INFINITY}, {7, 6, 5}};
    for (size_t i = 0; i < COUNT_OF(voltages); i++) {
        unicycle_config config = bench->config;
        config.battery_v = voltages[i][0];
        config.battery_low_v = voltages[i][1];
        config.battery_warning_v = voltages[i][2];
        unicycle_controller *controller = NULL;
        assert_int_equal(unicycle_controller_init(&controller, memory, COUNT_OF(memory), &config),
                         UNICYCLE_ERROR_ARGUMENT);
    }
}

/* The greatest roll after a push, on a supply that has lost a share of its voltage. */
static double roll_after_push_rad(unicycle_drive drive, const char *sag, bool measured) {
    host_fixture *bench = with_battery(host_fixture_open("nucleo", 1), drive, 0.0);
    told_v = 0.0f;
    bench->tamper = measured ? NULL : tell_voltage;
    host_fixture_stand(bench);
    host_fixture_fault(bench, sag);
    host_fixture_run(bench, 3.0);
    unicycle_world_push(bench->world, 0.15, 0.0);
    double peak_rad = 0.0;
    for (int tick = 0; tick < 200; tick++) {
        host_fixture_tick(bench);
        peak_rad = fmax(peak_rad, unicycle_world_truth(bench->world)->angle_rad[UNICYCLE_ROLL]);
    }
    host_fixture_close(bench);
    return peak_rad;
}

static void the_duty_makes_up_for_the_voltage(void **state) {
    (void)state;
    for (unicycle_drive drive = UNICYCLE_DRIVE_BRAKE; drive <= UNICYCLE_DRIVE_COAST; drive++) {
        const double full_rad = roll_after_push_rad(drive, "sag=0", true);
        assert_near(roll_after_push_rad(drive, "sag=40", true), full_rad, 0.1 * full_rad);
        assert_true(roll_after_push_rad(drive, "sag=40", false) > 1.3 * full_rad);
    }
}

static void a_dip_under_load_neither_warns_nor_drops_the_robot(void **state) {
    host_fixture *bench = with_battery(*state, UNICYCLE_DRIVE_COAST, 0.3);
    host_fixture_stand(bench);
    host_fixture_run(bench, 2.0);
    unicycle_world_push(bench->world, 0.3, 0.3);
    double least_v = NOMINAL_V;
    for (int tick = 0; tick < 600; tick++) {
        host_fixture_tick(bench);
        least_v = fmin(least_v, bench->inputs.battery_v);
        assert_int_equal(bench->state->battery_level, UNICYCLE_BATTERY_GOOD);
    }
    assert_true(least_v < 0.85 * NOMINAL_V);
    assert_true(bench->state->armed);
}

static void no_reading_drops_a_robot_that_stands(void **state) {
    host_fixture *bench = with_battery(*state, UNICYCLE_DRIVE_COAST, 0.0);
    host_fixture_stand(bench);
    const float readings_v[] = {NAN, INFINITY, -7.0f, 1e30f, 0.0f, 60.0f, 1e-30f, 0.02f};
    for (size_t i = 0; i < COUNT_OF(readings_v); i++) {
        (void)level_at(bench, readings_v[i], 3.0);
        assert_true(bench->state->armed);
        assert_true(isfinite(bench->state->battery_v));
    }
    assert_int_equal(bench->state->battery_level, UNICYCLE_BATTERY_LOW);
}

static void the_raw_stream_has_the_reading(void **state) {
    host_fixture *bench = *state;
    bench->log_switch = true;
    host_fixture_ask(bench, "stream raw");
    (void)level_at(bench, 7.25f, 0.1);
    assert_contains(bench->heard, ", battery_v: 7.25, log_format: 1\r\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        host_fixture_test(a_robot_without_one_shows_none),
        host_fixture_test(it_warns_first_and_then_refuses_to_arm),
        host_fixture_test(the_config_can_give_both_thresholds),
        host_fixture_test(a_voltage_that_makes_no_sense_is_refused_in_the_config),
        cmocka_unit_test(the_duty_makes_up_for_the_voltage),
        host_fixture_test(a_dip_under_load_neither_warns_nor_drops_the_robot),
        host_fixture_test(no_reading_drops_a_robot_that_stands),
        host_fixture_test(the_raw_stream_has_the_reading),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
