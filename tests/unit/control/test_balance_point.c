/* Finding the balance point, on a pendulum whose motion has a closed form. */
#include "check.h"
#include "control/balance_point.h"

#include <math.h>

#define STRIDE_S 0.02f
#define TOPPLING_PER_S2 50.0f
#define WHEEL_PER_BODY 40.0f /* the wheel gains this much speed for each that the body loses */

typedef struct trimmed {
    unicycle_axis_control axis;
    unicycle_axis_policy policy;
    unicycle_balance_point point;
} trimmed;

/* The body stands still at an estimated angle of 0, where it leans by minus `balance_rad`. So its
 * wheel takes up all the momentum that gravity gives. Returns the balance point that is found. */
static float trim(float balance_rad, float seconds, bool left_alone) {
    static trimmed robot;
    robot = (trimmed){.axis = {.speed_step_radps = 0.1f}};
    robot.policy.dynamics[UNICYCLE_BODY][UNICYCLE_ANGLE] = TOPPLING_PER_S2;
    robot.policy.dynamics[UNICYCLE_BODY][UNICYCLE_DUTY] = -10.0f;
    robot.policy.dynamics[UNICYCLE_WHEEL][UNICYCLE_DUTY] = 10.0f * WHEEL_PER_BODY;
    for (int stride = 0; stride < (int)(seconds / STRIDE_S); stride++) {
        robot.axis.seen.state[UNICYCLE_SPEED] -=
            STRIDE_S * WHEEL_PER_BODY * TOPPLING_PER_S2 * balance_rad;
        unicycle_balance_point_step(&robot.point, &robot.axis, STRIDE_S, left_alone, &robot.policy);
    }
    return robot.policy.balance_rad;
}

static void it_is_found_from_the_momentum_before_the_body_has_moved(void **state) {
    (void)state;
    assert_near(trim(0.05f, 1.0f, true), 0.05, 0.003);
    assert_near(trim(-0.02f, 1.0f, true), -0.02, 0.002);
    assert_near(trim(0.0f, 1.0f, true), 0.0, 0.0);
}

static void a_hand_moves_it_only_slowly(void **state) {
    (void)state;
    assert_near(trim(0.25f, 1.0f, false), 0.0, 0.02);
}

static void it_is_never_absurd(void **state) {
    (void)state;
    assert_near(trim(0.25f, 5.0f, true), 0.15, 1e-6);
    assert_near(trim(5.0f, 0.1f, true), 0.0, 0.0); /* a knock */
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_found_from_the_momentum_before_the_body_has_moved),
        cmocka_unit_test(a_hand_moves_it_only_slowly),
        cmocka_unit_test(it_is_never_absurd),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
