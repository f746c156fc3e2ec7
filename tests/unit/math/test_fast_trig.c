#include "check.h"
#include "math/fast_trig.h"

static void the_arctangent_is_within_3_microradians_all_round(void **state) {
    (void)state;
    for (int i = -100000; i <= 100000; i++) {
        const double angle = 3.14159 * i / 100000.0;
        const double length = pow(10.0, i % 20);
        const float y = (float)(length * sin(angle));
        const float x = (float)(length * cos(angle));
        assert_near(unicycle_atan2(y, x), atan2((double)y, (double)x), 3e-6);
    }
}

static void the_arctangent_is_right_on_the_axes(void **state) {
    (void)state;
    assert_near(unicycle_atan2(0.0f, 0.0f), 0.0, 0.0);
    assert_near(unicycle_atan2(0.0f, 1.0f), 0.0, 0.0);
    assert_near(unicycle_atan2(-1.0f, 0.0f), -acos(0.0), 1e-7);
    assert_near(unicycle_atan2(0.0f, -1.0f), acos(-1.0), 1e-7);
}

static vec3 random_direction(uint64_t *seed) {
    const vec3 a = {random_normal(seed), random_normal(seed), random_normal(seed)};
    return vec3_scale(1.0f / sqrtf(vec3_square(a)), a);
}

static void a_rotation_is_rodrigues_within_its_stated_error(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 10000; i++) {
        const vec3 axis = random_direction(&seed);
        const vec3 a = random_direction(&seed);
        const float angle = random_between(&seed, 0.0f, 1.0f);
        vec3 exact = vec3_add_scaled(vec3_scale(cosf(angle), a), sinf(angle), vec3_cross(axis, a));
        exact = vec3_add_scaled(exact, (1.0f - cosf(angle)) * vec3_dot(axis, a), axis);
        const unicycle_rotation rotation = unicycle_rotation_by(vec3_scale(angle, axis));
        const vec3 error = vec3_sub(unicycle_rotate(&rotation, a), exact);
        assert_between(sqrtf(vec3_square(error)), 0.0, 5e-7 + pow(angle, 7.0) / 1000.0);
    }
}

static void a_rotation_by_any_angle_keeps_lengths(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < 10000; i++) {
        const float angle = powf(10.0f, random_between(&seed, -6.0f, 3.4f));
        const unicycle_rotation rotation =
            unicycle_rotation_by(vec3_scale(angle, random_direction(&seed)));
        assert_near(vec3_square(unicycle_rotate(&rotation, random_direction(&seed))), 1.0, 2e-6);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_arctangent_is_within_3_microradians_all_round),
        cmocka_unit_test(the_arctangent_is_right_on_the_axes),
        cmocka_unit_test(a_rotation_is_rodrigues_within_its_stated_error),
        cmocka_unit_test(a_rotation_by_any_angle_keeps_lengths),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
