/* The axis's own Bellman backup, against the Riccati solver. */
#include "check.h"
#include "config/scaling.h"
#include "learning/axis_riccati.h"

#include <unicycle/lqr.h>

enum {
    STATES = UNICYCLE_AXIS_STATES
};

/* A pendulum with a wheel, at 200 Hz and in scaled states. */
static const float a[STATES][STATES] = {
    {1.0006f, 0.05f, 0.002f}, {0.025f, 1.0f, 0.08f}, {-0.0014f, 0.0f, 0.93f}};
static const float b[STATES] = {-0.004f, -0.16f, 0.14f};

static float back_up(unicycle_axis_riccati *kernel, float input_strength) {
    vec3 next[UNICYCLE_AXIS_SIZE];
    for (size_t i = 0; i < STATES; i++) {
        next[i] = (vec3){a[0][i], a[1][i], a[2][i]};
    }
    next[UNICYCLE_DUTY] = vec3_scale(input_strength, vec3_load(b));
    return unicycle_axis_riccati_backup(kernel, next);
}

static void backups_reach_the_riccati_gain(void **unused) {
    (void)unused;
    static const float identity[] = {1.0f, 0.0f, 0.0f, 0.0f, 1.0f, 0.0f, 0.0f, 0.0f, 1.0f};
    const float input_cost = UNICYCLE_INPUT_COST;
    const unicycle_lqr_problem problem = {
        {.states = STATES, .inputs = 1, .a = a[0], .b = b}, identity, &input_cost};
    float gain[STATES];
    float work[UNICYCLE_LQR_FLOATS(STATES, 1)];
    assert_int_equal(unicycle_lqr_solve(&problem, gain, NULL, work, COUNT_OF(work)), UNICYCLE_OK);

    unicycle_axis_riccati kernel;
    unicycle_axis_riccati_reset(&kernel);
    assert_true(back_up(&kernel, 1.0f) > 0.1f);
    for (int i = 0; i < 3000; i++) {
        (void)back_up(&kernel, 1.0f);
    }
    assert_true(back_up(&kernel, 1.0f) < 1e-5f);
    assert_true(unicycle_axis_riccati_is_definite(&kernel));
    for (size_t i = 0; i < STATES; i++) {
        assert_near(kernel.gain[i] / gain[i], 1.0, 1e-3);
    }
}

static void a_model_that_cannot_be_stabilised_starts_the_kernel_afresh(void **unused) {
    (void)unused;
    static const float strengths[] = {0.0f, NAN};
    for (size_t i = 0; i < COUNT_OF(strengths); i++) {
        unicycle_axis_riccati kernel;
        unicycle_axis_riccati_reset(&kernel);
        int backups = 0;
        while (back_up(&kernel, strengths[i]) < 1.0f) {
            assert_true(++backups < 2000);
        }
        assert_near(kernel.value[0].x, 1.0, 0.0);
        assert_near(kernel.gain[UNICYCLE_ANGLE], 0.0, 0.0);
    }
}

static void each_pivot_counts_for_definiteness(void **unused) {
    (void)unused;
    static const unicycle_axis_riccati indefinite[] = {
        {.value = {{-1.0f, 0.0f, 0.0f}, {0.0f, 1.0f, 0.0f}, {0.0f, 0.0f, 1.0f}}},
        {.value = {{1.0f, 1.0f, 0.0f}, {1.0f, 1.0f, 0.0f}, {0.0f, 0.0f, 1.0f}}},
        {.value = {{2.0f, 1.0f, 1.0f}, {1.0f, 2.0f, -1.0f}, {1.0f, -1.0f, 1.9f}}},
    };
    for (size_t i = 0; i < COUNT_OF(indefinite); i++) {
        assert_false(unicycle_axis_riccati_is_definite(&indefinite[i]));
    }
    unicycle_axis_riccati barely = indefinite[2]; /* its determinant is 3 z - 6 */
    barely.value[2].z = 2.1f;
    assert_true(unicycle_axis_riccati_is_definite(&barely));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(backups_reach_the_riccati_gain),
        cmocka_unit_test(a_model_that_cannot_be_stabilised_starts_the_kernel_afresh),
        cmocka_unit_test(each_pivot_counts_for_definiteness),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
