#include "check.h"
#include "sensing/wheels.h"

#include <math.h>

#define RATE_HZ 200.0f
#define COUNTS_PER_TURN 3020
#define RADPS_PER_COUNT (2.0 * PI / COUNTS_PER_TURN * 200.0)

typedef struct bench {
    unicycle_wheels wheels;
    unicycle_wiring wiring;
    unicycle_inputs inputs;
    unicycle_state state;
} bench;

static void tick(bench *b, int counts) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        b->inputs.encoders[i] = (uint16_t)(b->inputs.encoders[i] + counts);
    }
    unicycle_wheels_step(&b->wheels, &b->wiring, &b->inputs, RATE_HZ, &b->state);
}

static void set_up(bench *b) {
    unicycle_config config = unicycle_config_default();
    config.wheels[0].counts_per_turn = config.wheels[1].counts_per_turn = COUNTS_PER_TURN;
    *b = (bench){.wiring = config.settings.wiring,
                 .inputs = {.encoders = {40000, 7}, .current_a = {13.0f, 14.0f}}};
    unicycle_wheels_init(&b->wheels, &config);
    tick(b, 0);
}

static void counts_stay_exact_through_a_thousand_wraps_each_way(void **state) {
    (void)state;
    bench b;
    set_up(&b);
    for (int i = 0; i < 65536; i++) {
        tick(&b, 1000);
    }
    assert_int_equal(b.state.estimate.wheel_counts[0], INT64_C(65536000));
    for (int i = 0; i < 2 * 65536; i++) {
        tick(&b, -1000);
        assert_near(b.state.estimate.wheel_speed_radps[1], -1000 * RADPS_PER_COUNT, 1e-3);
    }
    assert_int_equal(b.state.estimate.wheel_counts[1], INT64_C(-65536000));
}

static void one_count_is_the_same_speed_after_millions_of_radians(void **state) {
    (void)state;
    bench b;
    set_up(&b);
    for (int i = 0; i < 100000; i++) {
        tick(&b, 32767);
    }
    tick(&b, 1);
    assert_int_equal(b.state.estimate.wheel_counts[0], INT64_C(3276700001));
    assert_near(b.state.estimate.wheel_speed_radps[0], RADPS_PER_COUNT, 1e-6);
}

static void a_wheel_that_stops_dead_has_no_speed_a_tick_later(void **state) {
    (void)state;
    bench b;
    set_up(&b);
    tick(&b, 50);
    tick(&b, 0);
    assert_near(b.state.estimate.wheel_speed_radps[0], 0.0, 0.0);
}

static void a_reversed_encoder_counts_the_other_way(void **state) {
    (void)state;
    bench b;
    set_up(&b);
    b.wiring.encoder_reversed[1] = true;
    tick(&b, 5);
    assert_int_equal(b.state.estimate.wheel_counts[0], 5);
    assert_int_equal(b.state.estimate.wheel_counts[1], -5);
    assert_near(b.state.estimate.wheel_speed_radps[1], -5 * RADPS_PER_COUNT, 1e-5);
}

static void currents_count_from_their_idle_reading_and_follow_the_wiring(void **state) {
    (void)state;
    bench b;
    set_up(&b);
    b.wiring.currents_swapped = true;
    b.wiring.current_scale = 2.0f;
    b.inputs.current_a[0] = 13.5f;
    for (int i = 0; i < 1000; i++) { /* neither a turning wheel nor an armed robot is idle */
        b.state.armed = i % 2 == 0;
        tick(&b, i % 2);
    }
    assert_near(b.state.estimate.current_a[0], 0.0, 1e-6);
    assert_near(b.state.estimate.current_a[1], 1.0, 1e-6);
}

static void a_current_that_is_not_a_number_reads_as_zero_and_is_forgotten(void **state) {
    (void)state;
    bench b;
    set_up(&b);
    b.inputs.current_a[0] = NAN;
    tick(&b, 0);
    assert_near(b.state.estimate.current_a[0], 0.0, 0.0);
    b.inputs.current_a[0] = 13.25f;
    tick(&b, 1);
    assert_near(b.state.estimate.current_a[0], 0.25, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_stay_exact_through_a_thousand_wraps_each_way),
        cmocka_unit_test(one_count_is_the_same_speed_after_millions_of_radians),
        cmocka_unit_test(a_wheel_that_stops_dead_has_no_speed_a_tick_later),
        cmocka_unit_test(a_reversed_encoder_counts_the_other_way),
        cmocka_unit_test(currents_count_from_their_idle_reading_and_follow_the_wiring),
        cmocka_unit_test(a_current_that_is_not_a_number_reads_as_zero_and_is_forgotten),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
