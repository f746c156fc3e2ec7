/* Properties that hold wherever the IMUs sit, and however they are turned. */
#include "check.h"
#include "math/vec3.h"
#include "support/rotation.h"

#include <math.h>
#include <unicycle/fusion.h>
#include <unicycle/tilt.h>

enum {
    MOST_SENSORS = 12
};

static vec3 random_vector(uint64_t *seed, float size) {
    const float x = random_normal(seed);
    const float y = random_normal(seed);
    return vec3_scale(size, (vec3){x, y, random_normal(seed)});
}

static unicycle_rotation random_rotation(uint64_t *seed) {
    double angles_deg[3];
    for (size_t i = 0; i < 3; i++) {
        angles_deg[i] = random_between(seed, -180.0f, 180.0f);
    }
    return unicycle_rotation_from_degrees(angles_deg);
}

static vec3 turned(const unicycle_rotation *rotation, vec3 v) {
    float result[3];
    for (size_t i = 0; i < 3; i++) {
        const double *row = rotation->m[i];
        result[i] = (float)(row[0] * v.x + row[1] * v.y + row[2] * v.z);
    }
    return vec3_load(result);
}

static void assert_close(vec3 value, vec3 expected, double tolerance) {
    assert_near(value.x, expected.x, tolerance);
    assert_near(value.y, expected.y, tolerance);
    assert_near(value.z, expected.z, tolerance);
}

typedef struct rigid_motion {
    vec3 gravity, rate, rate_change;
} rigid_motion;

static vec3 reading_at(const rigid_motion *body, vec3 position) {
    const vec3 centripetal = vec3_cross(body->rate, vec3_cross(body->rate, position));
    return vec3_add(body->gravity, vec3_add(vec3_cross(body->rate_change, position), centripetal));
}

/* The sensors fill a point, a line, a plane or space. No estimate can do better than a sensor at
 * the nearest point of that to the pivot, which in space is the pivot itself. */
static void check_geometry(uint64_t *seed, size_t dimensions, size_t count) {
    const float size_m = powf(10.0f, random_between(seed, -2.0f, 0.5f));
    const unicycle_rotation rotation = random_rotation(seed);
    float nearest[3];
    vec3_store(nearest, random_vector(seed, size_m));
    for (size_t i = 0; i < dimensions; i++) {
        nearest[i] = 0.0f;
    }
    rigid_motion body = {.gravity = random_vector(seed, 6.0f)};
    body.rate = random_vector(seed, 3.0f);
    body.rate_change = random_vector(seed, 30.0f);

    float positions[3 * MOST_SENSORS];
    float readings[3 * MOST_SENSORS];
    for (size_t sensor = 0; sensor < count; sensor++) {
        float place[3] = {nearest[0], nearest[1], nearest[2]};
        for (size_t i = 0; i < dimensions; i++) {
            const float corner = sensor == i + 1 ? 4.0f : 0.0f; /* so that they span it */
            place[i] = size_m * (corner + random_between(seed, 0.0f, 1.0f));
        }
        const vec3 position = turned(&rotation, vec3_load(place));
        vec3_store(&positions[3 * sensor], position);
        vec3_store(&readings[3 * sensor], reading_at(&body, position));
    }
    unicycle_fusion fusion;
    float storage[UNICYCLE_FUSION_FLOATS(MOST_SENSORS)];
    assert_int_equal(
        unicycle_fusion_init(&fusion, storage, COUNT_OF(storage), positions, count, 0.0f),
        UNICYCLE_OK);
    float gravity[3];
    unicycle_fusion_gravity(&fusion, readings, gravity);

    const vec3 lever_arm = turned(&rotation, vec3_load(nearest));
    assert_int_equal(fusion.rank, dimensions + 1);
    assert_close(vec3_load(fusion.lever_arm_m), lever_arm, 1e-4 * size_m);
    assert_close(vec3_load(gravity), reading_at(&body, lever_arm), 1e-4 + 1e-2 * size_m);
}

static void fusion_is_as_unbiased_as_any_geometry_allows(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (size_t round = 0; round < 100; round++) {
        for (size_t dimensions = 0; dimensions <= 3; dimensions++) {
            for (size_t count = dimensions + 1; count <= MOST_SENSORS; count++) {
                check_geometry(&seed, dimensions, count);
            }
        }
    }
}

static void update(unicycle_tilt *tilt, vec3 accel, vec3 gyro) {
    const float accel_mps2[3] = {accel.x, accel.y, accel.z};
    const float gyro_radps[3] = {gyro.x, gyro.y, gyro.z};
    assert_int_equal(unicycle_tilt_update(tilt, accel_mps2, gyro_radps, 0.005f), UNICYCLE_OK);
}

/* Two IMUs on one body, which rests, and then swings about one axis while it is shaken. */
static void check_mounting(uint64_t *seed) {
    const unicycle_rotation pose = random_rotation(seed);
    const unicycle_rotation mounting = random_rotation(seed);
    const vec3 bias = random_vector(seed, 0.01f);
    const unicycle_tilt_config config = unicycle_tilt_config_default();
    unicycle_tilt first;
    assert_int_equal(unicycle_tilt_init(&first, &config), UNICYCLE_OK);
    unicycle_tilt second = first;

    float angle = 0.0f;
    vec3 up = {0};
    for (int step = -600; step < 1000; step++) {
        const float rate = step < 0 ? 0.0f : 3.0f * sinf(0.01f * (float)step);
        angle += 0.005f * rate;
        up = turned(&pose, (vec3){0.0f, sinf(angle), cosf(angle)});
        const vec3 shake = random_vector(seed, step < 0 ? 0.02f : 1.0f);
        const vec3 accel = vec3_add(vec3_scale(9.81f, up), shake);
        const vec3 gyro = vec3_add(turned(&pose, (vec3){rate, 0.0f, 0.0f}), bias);
        update(&first, accel, gyro);
        update(&second, turned(&mounting, accel), turned(&mounting, gyro));

        assert_close(vec3_load(second.up), turned(&mounting, vec3_load(first.up)), 1e-4);
    }
    /* Until the bias is found, the estimate lags its drift by up to the time constant. */
    const float lag_rad = sqrtf(vec3_square(bias)) * config.time_constant_s;
    assert_close(vec3_load(first.up), up, lag_rad + 0.01);
    assert_close(vec3_load(second.gyro_bias_radps),
                 turned(&mounting, vec3_load(first.gyro_bias_radps)), 1e-4);
}

static void tilt_follows_any_rotation_of_the_mounting(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (size_t round = 0; round < 100; round++) {
        check_mounting(&seed);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fusion_is_as_unbiased_as_any_geometry_allows),
        cmocka_unit_test(tilt_follows_any_rotation_of_the_mounting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
