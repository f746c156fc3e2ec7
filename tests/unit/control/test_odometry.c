#include "check.h"
#include "control/odometry.h"

#include <math.h>

#define RADIUS_M 0.05f
#define COUNTS_PER_TURN 4000U
#define TURN_RAD (2.0 * PI)
#define COUNT_M (TURN_RAD * (double)RADIUS_M / COUNTS_PER_TURN)

typedef struct rover {
    unicycle_odometry odometry;
    unicycle_state state;
} rover;

static void roll(rover *r, int counts) {
    r->state.estimate.wheel_counts[UNICYCLE_ROLLING] += counts;
    (void)unicycle_odometry_step(&r->odometry, RADIUS_M, COUNTS_PER_TURN, &r->state);
}

static void starts_at_the_origin_whatever_came_before(void **unused) {
    (void)unused;
    rover r = {.state = {.estimate = {.yaw_rad = 2.0f, .wheel_counts = {0, 1LL << 40}},
                         .distance_m = 3.0f,
                         .position_m = {4.0f, 5.0f}}};
    unicycle_odometry_start(&r.odometry, &r.state);
    roll(&r, -100);
    assert_near(r.state.distance_m, -100 * COUNT_M, 1e-8);
    assert_near(r.state.position_m[0], -100 * COUNT_M, 1e-8);
    assert_near(r.state.position_m[1], 0.0, 1e-8);
}

static void a_chassis_that_pitches_over_a_still_wheel_goes_nowhere(void **unused) {
    (void)unused;
    rover r = {0};
    unicycle_odometry_start(&r.odometry, &r.state);
    r.state.estimate.angle_rad[UNICYCLE_PITCH] = (float)(TURN_RAD / 40.0);
    roll(&r, -(int)COUNTS_PER_TURN / 40);
    assert_near(r.state.distance_m, 0.0, 1e-8);
}

static void half_a_circle_to_the_left_ends_a_diameter_to_the_left(void **unused) {
    (void)unused;
    const int ticks = 4000;
    rover r = {0};
    unicycle_odometry_start(&r.odometry, &r.state);
    for (int tick = 1; tick <= ticks; tick++) {
        r.state.estimate.yaw_rad = (float)(0.5 * TURN_RAD * tick / ticks);
        roll(&r, 10);
    }
    assert_near(r.state.position_m[0], 0.0, 1e-3);
    assert_near(r.state.position_m[1], 4.0 * ticks * 10 * COUNT_M / TURN_RAD, 1e-3);
}

/* At 8 km a float's step is 1 mm, and each of the last ticks rolls a twelfth of that. */
static void a_crawl_still_counts_after_eight_kilometres(void **unused) {
    (void)unused;
    rover r = {0};
    unicycle_odometry_start(&r.odometry, &r.state);
    for (int tick = 0; tick < 20000; tick++) {
        roll(&r, tick < 10000 ? 10500 : 1);
    }
    assert_near(r.state.distance_m, 10000.0 * 10501 * COUNT_M, 0.005);
    assert_near(r.state.position_m[0], 10000.0 * 10501 * COUNT_M, 0.005);
}

static void the_heading_keeps_its_length_and_angle_through_much_wobbling(void **unused) {
    (void)unused;
    rover r = {0};
    uint64_t seed = 1;
    unicycle_odometry_start(&r.odometry, &r.state);
    for (int tick = 0; tick < 200000; tick++) {
        r.state.estimate.yaw_rad += random_between(&seed, -0.01f, 0.011f);
        roll(&r, 0);
    }
    roll(&r, 10000);
    const double yaw_rad = (double)r.state.estimate.yaw_rad;
    assert_near(r.state.position_m[0], 10000 * COUNT_M * cos(yaw_rad), 1e-4);
    assert_near(r.state.position_m[1], 10000 * COUNT_M * sin(yaw_rad), 1e-4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(starts_at_the_origin_whatever_came_before),
        cmocka_unit_test(a_chassis_that_pitches_over_a_still_wheel_goes_nowhere),
        cmocka_unit_test(half_a_circle_to_the_left_ends_a_diameter_to_the_left),
        cmocka_unit_test(a_crawl_still_counts_after_eight_kilometres),
        cmocka_unit_test(the_heading_keeps_its_length_and_angle_through_much_wobbling),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
