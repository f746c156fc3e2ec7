/* The person beside the robot, against a firmware that arms and disarms but never drives. */
#include "check.h"
#include "robots.h"
#include "scenario/scenario.h"

#include <math.h>
#include <stdlib.h>

enum {
    TICK_US = 5000,
    MAX_TICKS = 20000
};

typedef struct bench {
    unicycle_robot robot;
    unicycle_plan plan;
    unicycle_world *world;
    unicycle_scenario scenario;
    uint64_t now_us;

    /* The firmware. */
    uint64_t boots_at_us; /* dark until then */
    uint64_t ready_at_us; /* ignores the button until then */
    double disarms_beyond_rad;
    bool armed;
    bool button_was_down;
    float duty;
} bench;

static int set_up(void **state) {
    static bench the_bench;
    bench *b = &the_bench;
    *b = (bench){.plan = unicycle_plan_default(), .disarms_beyond_rad = 0.21};
    b->robot = example_robot(NUCLEO);
    unicycle_error error;
    b->world = unicycle_world_create(&b->robot, UNICYCLE_PHYSICS_BUILTIN, 1, &error);
    *state = b;
    return b->world ? 0 : -1;
}

static int tear_down(void **state) {
    const bench *b = *state;
    unicycle_world_destroy(b->world);
    return 0;
}

static void start_at(bench *b, double roll_rad, double pitch_rad) {
    b->plan.lean_rad[UNICYCLE_ROLL] = roll_rad;
    b->plan.lean_rad[UNICYCLE_PITCH] = pitch_rad;
    unicycle_scenario_start(&b->scenario, &b->plan, b->world);
}

static void start_held_for(bench *b, double seconds) {
    b->plan.events[b->plan.event_count++] =
        (unicycle_event){.kind = UNICYCLE_EVENT_HOLD, .values = {seconds}};
    start_at(b, 0.0, 0.0);
}

static const unicycle_truth *truth(const bench *b) {
    return unicycle_world_truth(b->world);
}

static unicycle_news tick(bench *b) {
    b->now_us += TICK_US;
    unicycle_world_advance(b->world, b->now_us);
    const bool pressed = b->scenario.button && !b->button_was_down && b->now_us >= b->ready_at_us;
    b->button_was_down = b->scenario.button;
    b->armed = (b->armed || pressed) && b->scenario.run_switch &&
               unicycle_tilt_rad(truth(b)) < b->disarms_beyond_rad;
    const unicycle_outputs outputs = {.duty = {b->duty, 0.0f},
                                      .led = !b->armed && b->now_us >= b->boots_at_us};
    const unicycle_news news = unicycle_scenario_watch(&b->scenario, b->now_us, &outputs);
    while (unicycle_scenario_act(&b->scenario)) {
    }
    return news;
}

/* Gives UNICYCLE_NEWS_NONE only if the scenario ends. */
static unicycle_news next_news(bench *b) {
    for (int i = 0; i < MAX_TICKS && !unicycle_scenario_over(&b->scenario); i++) {
        const unicycle_news news = tick(b);
        if (news != UNICYCLE_NEWS_NONE) {
            return news;
        }
    }
    assert_true(unicycle_scenario_over(&b->scenario));
    return UNICYCLE_NEWS_NONE;
}

static void run_for(bench *b, double seconds) {
    for (long i = lround(seconds * 1e6 / TICK_US); i > 0; i--) {
        tick(b);
    }
}

static void time_starts_when_the_robot_is_let_go_at_its_lean(void **state) {
    bench *b = *state;
    start_at(b, 0.05, -0.02);
    assert_int_equal(next_news(b), UNICYCLE_NEWS_ARMED);
    assert_true(b->scenario.on_record);
    assert_near(b->scenario.time_s, 0.0, 0.0);
    assert_near(truth(b)->angle_rad[UNICYCLE_ROLL], 0.05, 1e-9);
    assert_near(truth(b)->angle_rad[UNICYCLE_PITCH], -0.02, 1e-9);
    run_for(b, 0.1);
    assert_near(b->scenario.time_s, 0.1, 1e-9);
    assert_between(truth(b)->angle_rad[UNICYCLE_ROLL], 0.055, 0.1);
}

static void the_button_is_pressed_until_the_robot_is_ready(void **state) {
    bench *b = *state;
    b->ready_at_us = 7000000;
    start_at(b, 0.0, 0.0);
    assert_int_equal(next_news(b), UNICYCLE_NEWS_ARMED);
    assert_between(b->now_us, 7000000, 7300000);
}

static void a_board_that_has_not_booted_is_not_taken_for_armed(void **state) {
    bench *b = *state;
    b->boots_at_us = b->ready_at_us = UINT64_MAX;
    start_at(b, 0.0, 0.0);
    assert_int_equal(next_news(b), UNICYCLE_NEWS_NONE);
    assert_true(unicycle_scenario_never_armed(&b->scenario));
}

static void a_fallen_robot_is_stood_up_and_that_time_does_not_count(void **state) {
    bench *b = *state;
    start_at(b, 0.1, 0.0);
    next_news(b);
    assert_int_equal(next_news(b), UNICYCLE_NEWS_FELL);
    const double fell_s = b->scenario.time_s;
    const uint64_t fell_us = b->now_us;
    assert_int_equal(b->scenario.score.falls, 1);
    assert_near(b->scenario.score.last_fall_s, fell_s, 0.0);

    assert_int_equal(next_news(b), UNICYCLE_NEWS_ARMED);
    assert_between(b->now_us - fell_us, 2000000, 4000000);
    assert_near(b->scenario.time_s, fell_s + 0.005, 1e-9);
    assert_near(unicycle_tilt_rad(truth(b)), 0.0, 1e-9);
    assert_near(hypot(truth(b)->position_m[0], truth(b)->position_m[1]), 0.0, 1e-6);
    assert_near(truth(b)->yaw_rad, 0.0, 1e-9);
    /* The wheel is still, and the chassis has the slip of the hand that let it go. */
    assert_near(truth(b)->rate_radps[UNICYCLE_ROLL], 0.001, 1e-9);
    assert_near(truth(b)->wheel_speed_radps[UNICYCLE_REACTION], -0.001, 1e-9);
}

static void a_robot_that_lies_armed_on_its_side_is_switched_off_and_stood_up(void **state) {
    bench *b = *state;
    b->disarms_beyond_rad = HUGE_VAL;
    start_at(b, 0.1, 0.0);
    next_news(b);
    assert_int_equal(next_news(b), UNICYCLE_NEWS_FELL);
    assert_true(b->scenario.score.last.on_its_side);
    tick(b);
    assert_false(b->armed);
    assert_int_equal(next_news(b), UNICYCLE_NEWS_ARMED);
}

static void a_disarm_in_the_hand_is_not_a_fall(void **state) {
    bench *b = *state;
    start_held_for(b, 3.0);
    next_news(b);
    run_for(b, 2.0);
    assert_near(truth(b)->angle_rad[UNICYCLE_ROLL], 0.1, 1e-6);
    b->armed = false;
    assert_int_equal(tick(b), UNICYCLE_NEWS_DISARMED);
    assert_int_equal(b->scenario.score.falls, 0);
    assert_int_equal(b->scenario.score.other_disarms, 1);
}

static void the_hand_lets_go_when_a_hold_is_over(void **state) {
    bench *b = *state;
    start_held_for(b, 1.0);
    next_news(b);
    assert_int_equal(next_news(b), UNICYCLE_NEWS_FELL);
    assert_between(b->scenario.time_s, 1.0, 1.5);
}

static void a_robot_that_will_not_arm_again_ends_the_run(void **state) {
    bench *b = *state;
    start_at(b, 0.1, 0.0);
    next_news(b);
    b->ready_at_us = UINT64_MAX;
    assert_int_equal(next_news(b), UNICYCLE_NEWS_FELL);
    assert_int_equal(next_news(b), UNICYCLE_NEWS_NONE);
    assert_int_equal(b->scenario.phase, UNICYCLE_PHASE_GAVE_UP);
    assert_false(unicycle_scenario_never_armed(&b->scenario));
}

static void a_tick_costs_its_scaled_states_and_its_duty(void **state) {
    bench *b = *state;
    b->duty = 0.5f;
    start_at(b, 0.03, 0.04);
    next_news(b);
    assert_near(b->scenario.score.cost, 0.09 + 0.16 + 1.0, 1e-9);
    assert_near(unicycle_tilt_rms_deg(&b->scenario.score.tilt), 2.8648, 1e-4); /* 0.05 rad */
}

static void events_are_kept_in_order_of_time_and_then_of_arrival(void **state) {
    bench *b = *state;
    static const double times_s[] = {2.0, 1.0, 2.0, 0.0};
    static const double expected_order[] = {3, 1, 0, 2};
    unicycle_error error;
    for (size_t i = 0; i < COUNT_OF(times_s); i++) {
        const unicycle_event event = {.time_s = times_s[i], .values = {(double)i}};
        assert_true(unicycle_plan_add(&b->plan, event, &error));
    }
    for (size_t i = 0; i < COUNT_OF(times_s); i++) {
        assert_near(b->plan.events[i].values[0], expected_order[i], 0.0);
    }
}

static void a_real_person_misses_the_lean_and_the_rate_at_each_release(void **state) {
    enum {
        RELEASES = 300
    };
    bench *b = *state;
    b->robot.release_error_rad = 0.01;
    b->robot.release_error_radps = 0.02;
    b->robot.imu_count = 0;
    unicycle_world_destroy(b->world);
    unicycle_error error;
    b->world = unicycle_world_create(&b->robot, UNICYCLE_PHYSICS_BUILTIN, 1, &error);
    b->plan.seconds = 1000.0;
    start_at(b, 0.0, 0.0);
    double lean_rad[UNICYCLE_AXES] = {0.0};
    double rate_radps[UNICYCLE_AXES] = {0.0};
    for (int i = 0; i < RELEASES; i++) {
        assert_int_equal(next_news(b), UNICYCLE_NEWS_ARMED);
        for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
            lean_rad[axis] = hypot(lean_rad[axis], truth(b)->angle_rad[axis] / sqrt(RELEASES));
            rate_radps[axis] = hypot(rate_radps[axis], truth(b)->rate_radps[axis] / sqrt(RELEASES));
        }
        b->armed = false;
        assert_int_equal(next_news(b), UNICYCLE_NEWS_DISARMED);
    }
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) { /* within three standard errors */
        assert_near(lean_rad[axis] / 0.01, 1.0, 0.125);
        assert_near(rate_radps[axis] / 0.02, 1.0, 0.125);
    }
}

#define ON_THE_BENCH(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_THE_BENCH(time_starts_when_the_robot_is_let_go_at_its_lean),
        ON_THE_BENCH(the_button_is_pressed_until_the_robot_is_ready),
        ON_THE_BENCH(a_board_that_has_not_booted_is_not_taken_for_armed),
        ON_THE_BENCH(a_fallen_robot_is_stood_up_and_that_time_does_not_count),
        ON_THE_BENCH(a_robot_that_lies_armed_on_its_side_is_switched_off_and_stood_up),
        ON_THE_BENCH(a_disarm_in_the_hand_is_not_a_fall),
        ON_THE_BENCH(the_hand_lets_go_when_a_hold_is_over),
        ON_THE_BENCH(a_robot_that_will_not_arm_again_ends_the_run),
        ON_THE_BENCH(a_real_person_misses_the_lean_and_the_rate_at_each_release),
        ON_THE_BENCH(a_tick_costs_its_scaled_states_and_its_duty),
        ON_THE_BENCH(events_are_kept_in_order_of_time_and_then_of_arrival),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
