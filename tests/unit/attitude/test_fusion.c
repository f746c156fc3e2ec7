#include "check.h"
#include "math/vec3.h"

#include <math.h>
#include <unicycle/fusion.h>

#define MOST 80

static const float wheelbot[] = {-0.048f, -0.048f, 0.119f,  0.048f,  0.048f, 0.119f,
                                 0.048f,  -0.048f, -0.004f, -0.048f, 0.048f, -0.004f};
static const float mini[] = {-0.026f, -0.0185f, 0.05338f, 0.026f,  0.0185f, 0.05338f,
                             0.026f,  -0.0185f, 0.01062f, -0.026f, 0.0185f, 0.01062f};
static const float nucleo[] = {-0.043f, 0.035f, -0.030f, -0.108f, 0.045f, -0.028f};

static float storage[UNICYCLE_FUSION_FLOATS(MOST)];

static unicycle_fusion fusion_of(const float *positions, size_t count, float penalty_m) {
    unicycle_fusion fusion;
    assert_int_equal(unicycle_fusion_init(&fusion, storage, UNICYCLE_FUSION_FLOATS(count),
                                          positions, count, penalty_m),
                     UNICYCLE_OK);
    return fusion;
}

static float lever_arm_m(const unicycle_fusion *fusion) {
    return sqrtf(vec3_square(vec3_load(fusion->lever_arm_m)));
}

static void check_fusion(const float *positions, size_t count, size_t rank, const double *weights,
                         double lever_m) {
    const unicycle_fusion fusion = fusion_of(positions, count, 0.0f);
    double squares = 0.0;
    for (size_t i = 0; i < count; i++) {
        assert_near(fusion.weights[i], weights[i], 1e-5);
        squares += weights[i] * weights[i];
    }
    assert_int_equal(fusion.rank, rank);
    assert_near(fusion.noise_gain, sqrt(squares), 2e-5);
    assert_near(lever_arm_m(&fusion), lever_m, 1e-5);
    assert_true((rank < 4) == (bool)isinf(fusion.error));
}

static void the_weights_of_the_example_robots_are_the_known_ones(void **state) {
    (void)state;
    check_fusion(wheelbot, 4, 4, (const double[]){0.01626, 0.01626, 0.48374, 0.48374}, 0.0);
    check_fusion(mini, 4, 4, (const double[]){-0.12418, -0.12418, 0.62418, 0.62418}, 0.0);
    check_fusion(nucleo, 2, 2, (const double[]){1.71264, -0.71264}, 0.04214);
    const float from_ground[] = {-0.043f, 0.035f, 0.045f, -0.108f, 0.045f, 0.047f};
    check_fusion(from_ground, 2, 2, (const double[]){1.74729, -0.74729}, 0.05178);
}

static void sensors_in_one_place_are_averaged(void **state) {
    (void)state;
    const float place[] = {0.3f, 0.0f, 0.4f, 0.3f, 0.0f, 0.4f, 0.3f, 0.0f, 0.4f};
    check_fusion(place, 1, 1, (const double[]){1.0}, 0.5);
    check_fusion(place, 3, 1, (const double[]){1.0 / 3, 1.0 / 3, 1.0 / 3}, 0.5);
    check_fusion((const float[6]){0}, 2, 1, (const double[]){0.5, 0.5}, 0.0);
}

static void a_line_of_sensors_gives_the_least_squares_intercept(void **state) {
    (void)state;
    const float line[] = {0.1f, 0.1f, 0.1f, 0.2f, 0.2f, 0.2f, 0.3f, 0.3f, 0.3f};
    check_fusion(line, 3, 2, (const double[]){4.0 / 3, 1.0 / 3, -2.0 / 3}, 0.0);
}

static void a_plane_of_sensors_leaves_its_distance_as_the_lever_arm(void **state) {
    (void)state;
    /* A square in the plane x + z = 0.2, centred on the point nearest to the pivot. */
    const float square[] = {0.2f, 0.1f,  0.0f, 0.0f, 0.1f,  0.2f,
                            0.2f, -0.1f, 0.0f, 0.0f, -0.1f, 0.2f};
    check_fusion(square, 4, 3, (const double[]){0.25, 0.25, 0.25, 0.25}, 0.2 / sqrt(2.0));

    const unicycle_fusion fusion = fusion_of(square, 4, 0.0f);
    float dynamics[3][3] = {{7.0f}};
    assert_int_equal(unicycle_fusion_dynamics(&fusion, square, dynamics), UNICYCLE_ERROR_SINGULAR);
    assert_near(dynamics[0][0], 7.0, 0.0);
}

static void a_penalty_trades_lever_arm_for_noise(void **state) {
    (void)state;
    /* At 0.1 and 0.2 m, (0.2 - 0.1 w)^2 + 0.01 (w^2 + (1 - w)^2) is least at w = 1. */
    const float pair[] = {0.0f, 0.1f, 0.0f, 0.0f, 0.2f, 0.0f};
    assert_near(fusion_of(pair, 2, 0.0f).weights[0], 2.0, 1e-5);
    assert_near(fusion_of(pair, 2, 0.1f).weights[0], 1.0, 1e-5);
    assert_near(fusion_of(pair, 2, 1000.0f).weights[0], 0.5, 1e-5);
}

static vec3 random_vector(uint64_t *seed, float size) {
    return vec3_scale(size, (vec3){random_normal(seed), random_normal(seed), random_normal(seed)});
}

static vec3 turning_acceleration(vec3 rate, vec3 rate_change, vec3 position) {
    return vec3_add(vec3_cross(rate_change, position),
                    vec3_cross(rate, vec3_cross(rate, position)));
}

static void check_violent_rotation(const float *positions, size_t count, uint64_t *seed) {
    const unicycle_fusion fusion = fusion_of(positions, count, 0.0f);
    const vec3 gravity = random_vector(seed, 6.0f);
    const vec3 rate = random_vector(seed, 20.0f);
    const vec3 rate_change = random_vector(seed, 500.0f);
    float accels[3 * MOST];
    for (size_t i = 0; i < count; i++) {
        const vec3 turning = turning_acceleration(rate, rate_change, vec3_load(&positions[3 * i]));
        vec3_store(&accels[3 * i], vec3_add(gravity, turning));
    }
    float estimate[3];
    unicycle_fusion_gravity(&fusion, accels, estimate);
    assert_true(vec3_shorter(vec3_sub(vec3_load(estimate), gravity), 1e-3f));

    float dynamics[3][3];
    assert_int_equal(unicycle_fusion_dynamics(&fusion, accels, dynamics), UNICYCLE_OK);
    const vec3 point = random_vector(seed, 0.1f);
    const vec3 exact = turning_acceleration(rate, rate_change, point);
    assert_near(vec3_dot(vec3_load(dynamics[0]), point), exact.x, 2e-3);
    assert_near(vec3_dot(vec3_load(dynamics[1]), point), exact.y, 2e-3);
    assert_near(vec3_dot(vec3_load(dynamics[2]), point), exact.z, 2e-3);
}

static void violent_rotation_leaves_the_full_estimate_exact(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (size_t count = 6; count <= MOST; count++) {
        float positions[3 * MOST];
        for (size_t i = 0; i < 3 * count; i++) {
            positions[i] = random_between(&seed, -0.05f, 0.15f);
        }
        check_violent_rotation(positions, count, &seed);
        check_violent_rotation(wheelbot, 4, &seed);
        check_violent_rotation(mini, 4, &seed);
    }
}

static void the_noise_is_that_of_equation_14(void **state) {
    (void)state;
    enum {
        TRIALS = 20000
    };
    const unicycle_fusion fusion = fusion_of(mini, 4, 0.0f);
    assert_near(fusion.error, 1648.01, 0.02); /* from NumPy's singular values */

    uint64_t seed = 2;
    double gravity_error = 0.0;
    double dynamics_error = 0.0;
    for (int trial = 0; trial < TRIALS; trial++) {
        float noise[12];
        for (size_t i = 0; i < COUNT_OF(noise); i++) {
            noise[i] = random_normal(&seed);
        }
        float gravity[3];
        float dynamics[3][3];
        unicycle_fusion_gravity(&fusion, noise, gravity);
        assert_int_equal(unicycle_fusion_dynamics(&fusion, noise, dynamics), UNICYCLE_OK);
        for (size_t i = 0; i < 3; i++) {
            gravity_error += gravity[i] * gravity[i] / (3.0 * TRIALS);
            dynamics_error += vec3_square(vec3_load(dynamics[i])) / (3.0 * TRIALS);
        }
    }
    assert_near((gravity_error + dynamics_error) / fusion.error, 1.0, 0.015);
    assert_near(sqrt(gravity_error) / fusion.noise_gain, 1.0, 0.01);
}

static void bad_arguments_are_refused_and_change_nothing(void **state) {
    (void)state;
    unicycle_fusion fusion = fusion_of(nucleo, 2, 0.0f);
    const float unknown[] = {0.0f, 0.0f, 0.0f, 0.0f, 0.0f, NAN};
    assert_int_equal(unicycle_fusion_init(&fusion, storage, 8, mini, 0, 0.0f),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_fusion_init(&fusion, storage, 8, mini, 2, -1.0f),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_fusion_init(&fusion, storage, 8, unknown, 2, 0.0f),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_fusion_init(&fusion, storage, 15, mini, 4, 0.0f),
                     UNICYCLE_ERROR_MEMORY);
    assert_int_equal(fusion.count, 2);
    assert_near(fusion.weights[0], 1.71264, 1e-5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_weights_of_the_example_robots_are_the_known_ones),
        cmocka_unit_test(sensors_in_one_place_are_averaged),
        cmocka_unit_test(a_line_of_sensors_gives_the_least_squares_intercept),
        cmocka_unit_test(a_plane_of_sensors_leaves_its_distance_as_the_lever_arm),
        cmocka_unit_test(a_penalty_trades_lever_arm_for_noise),
        cmocka_unit_test(violent_rotation_leaves_the_full_estimate_exact),
        cmocka_unit_test(the_noise_is_that_of_equation_14),
        cmocka_unit_test(bad_arguments_are_refused_and_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
