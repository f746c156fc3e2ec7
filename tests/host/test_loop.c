#include "check.h"
#include "host_fixture.h"

static void the_motors_are_written_before_any_link_work(void **state) {
    host_fixture *bench = *state;
    bench->log_switch = true;
    host_fixture_type(bench, "status\n");
    for (int tick = 0; tick < 50; tick++) {
        host_fixture_tick(bench);
        assert_string_equal(bench->calls, "rwl");
    }
}

static void the_motors_are_off_when_the_port_ends(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    bench->ended = true;
    assert_false(unicycle_loop_tick(bench->loop));
    assert_false(bench->outputs.motors_on);
    assert_false(bench->state->armed);
}

static void a_port_without_link_or_storage_balances(void **state) {
    host_fixture *bench = *state;
    const unicycle_hal full = bench->hal;
    bench->hal = (unicycle_hal){.context = bench,
                                .now_us = full.now_us,
                                .wait_tick = full.wait_tick,
                                .read = full.read,
                                .write = full.write};
    bench->log_switch = true;
    host_fixture_boot(bench);
    assert_int_equal(unicycle_storage_save(&bench->hal, bench->controller), UNICYCLE_ERROR_STORAGE);
    host_fixture_stand(bench);
    host_fixture_run(bench, 2.0);
    assert_true(bench->outputs.motors_on);
}

static void a_refused_start_leaves_the_motors_off(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    unicycle_loop *loop = NULL;
    unicycle_config *config = &bench->config;
    for (size_t cells = 0; cells < 250; cells += 10) {
        assert_int_equal(unicycle_loop_init(&loop, bench->memory, cells, config, &bench->hal),
                         UNICYCLE_ERROR_MEMORY);
    }
    assert_false(bench->outputs.motors_on);
    config->imu_count = SIZE_MAX;
    assert_int_equal(unicycle_loop_init(&loop, bench->memory, 250, config, &bench->hal),
                     UNICYCLE_ERROR_ARGUMENT);
    config->imu_count = 1;
    assert_int_equal(unicycle_loop_init(&loop, bench->memory, 250, NULL, &bench->hal),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_loop_init(NULL, bench->memory, 250, config, &bench->hal),
                     UNICYCLE_ERROR_ARGUMENT);
    bench->hal.read = NULL;
    assert_int_equal(unicycle_loop_init(&loop, bench->memory, 250, config, &bench->hal),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_null(loop);
}

static void given_weights_must_sum_to_one_and_have_sane_positions(void **state) {
    host_fixture *bench = *state;
    unicycle_config config = bench->config;
    const size_t cells = UNICYCLE_LOOP_CELLS(config.imu_count, config.layout, config.critic);
    unicycle_loop *loop = NULL;
    float weights[UNICYCLE_MAX_IMUS];
    assert_int_equal(unicycle_config_accel_weights(&config, weights), UNICYCLE_OK);
    config.accel_weights = weights;
    assert_int_equal(unicycle_loop_init(&loop, bench->memory, cells, &config, &bench->hal),
                     UNICYCLE_OK);
    config.imu_count = 1;
    assert_int_equal(unicycle_loop_init(&loop, bench->memory, cells, &config, &bench->hal),
                     UNICYCLE_ERROR_ARGUMENT);
    config.imu_count = 2;
    config.mounts[1].position_m[2] = 1e4f;
    assert_int_equal(unicycle_loop_init(&loop, bench->memory, cells, &config, &bench->hal),
                     UNICYCLE_ERROR_ARGUMENT);
}

static void the_tick_time_covers_the_link_but_not_a_save(void **state) {
    host_fixture *bench = *state;
    bench->link_write_us = 700;
    assert_contains(host_fixture_ask(bench, "stop"), "ok");
    bench->link_write_us = 30;
    assert_contains(host_fixture_ask(bench, "save"), "ok");
    assert_contains(host_fixture_ask(bench, "status"), "# tick_us 30\r\n# worst_tick_us 700\r\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        host_fixture_test(the_motors_are_written_before_any_link_work),
        host_fixture_test(the_motors_are_off_when_the_port_ends),
        host_fixture_test(a_port_without_link_or_storage_balances),
        host_fixture_test(a_refused_start_leaves_the_motors_off),
        host_fixture_test(given_weights_must_sum_to_one_and_have_sane_positions),
        host_fixture_test(the_tick_time_covers_the_link_but_not_a_save),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
