#include "check.h"
#include "run/sim_log.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROLL_COLUMN = 2
};

static char text[8192];

/* Returns the row, and leaves the header before it in `text`. */
static const char *write_log(size_t imu_count, double time_s, float roll_rad) {
    const unicycle_scenario scenario = {.time_s = time_s};
    const unicycle_inputs inputs = {0};
    const unicycle_outputs outputs = {0};
    const unicycle_state state = {.estimate.angle_rad = {roll_rad}};
    const unicycle_policy policy = {0};
    FILE *stream = fmemopen(text, sizeof text, "w");
    assert_non_null(stream);
    sim_log_header(stream, imu_count, false);
    sim_log_row(stream, imu_count,
                &(sim_log_tick){&scenario, &inputs, &outputs, &state, &policy, {0}, false});
    fclose(stream);
    return strchr(text, '\n') + 1;
}

static const char *roll_cell(float roll_rad) {
    const char *cell = write_log(1, 0.0, roll_rad);
    for (int column = 0; column < ROLL_COLUMN; column++) {
        cell = strchr(cell, ',') + 1;
    }
    return cell;
}

static size_t commas_in(const char *line) {
    size_t count = 0;
    for (; *line != '\n'; line++) {
        count += *line == ',';
    }
    return count;
}

static void a_row_has_a_cell_for_each_name(void **state) {
    (void)state;
    for (size_t imu_count = 1; imu_count <= UNICYCLE_MAX_IMUS; imu_count++) {
        const char *row = write_log(imu_count, 0.0, 0.0f);
        assert_int_equal(commas_in(row), commas_in(text));
    }
}

static void numbers_of_any_size_read_back_to_seven_digits(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 5000; i++) {
        const float value =
            random_normal(&seed) * powf(10.0f, random_between(&seed, -30.0f, 30.0f));
        char *end = NULL;
        assert_near(strtod(roll_cell(value), &end), value, 5.1e-7 * fabs((double)value));
        assert_int_equal(*end, ',');
    }
}

static void round_numbers_are_short(void **state) {
    (void)state;
    assert_memory_equal(roll_cell(0.0f), "0,", 2);
    assert_memory_equal(roll_cell(-0.25f), "-0.25,", 6);
    assert_memory_equal(roll_cell(1200.0f), "1200,", 5);
}

static void an_unknown_value_is_an_empty_cell(void **state) {
    (void)state;
    assert_int_equal(*roll_cell(NAN), ',');
}

static void the_time_keeps_its_microseconds_after_ten_hours(void **state) {
    (void)state;
    assert_memory_equal(write_log(1, 36000.000125, 0.0f), "36000.000125,", 13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_row_has_a_cell_for_each_name),
        cmocka_unit_test(numbers_of_any_size_read_back_to_seven_digits),
        cmocka_unit_test(round_numbers_are_short),
        cmocka_unit_test(an_unknown_value_is_an_empty_cell),
        cmocka_unit_test(the_time_keeps_its_microseconds_after_ten_hours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
