#include "check.h"
#include "host_fixture.h"

#include <math.h>
#include <string.h>

#define QUARTER_RAD 1.5707963
#define HAND_ERROR_RAD 0.1f

/* Builds the world anew from `bench->robot`. The controller is not told. */
static void rebuild_world(host_fixture *bench, uint64_t seed) {
    unicycle_error error;
    unicycle_world_destroy(bench->world);
    bench->world = unicycle_world_create(&bench->robot, UNICYCLE_PHYSICS_BUILTIN, seed, &error);
    assert_non_null(bench->world);
}

static void plant_accel_errors(host_fixture *bench, uint64_t *seed) {
    for (size_t imu = 0; imu < bench->robot.imu_count; imu++) {
        for (size_t i = 0; i < 3; i++) {
            bench->robot.imus[imu].accel_offset_mps2[i] = random_between(seed, -1.0f, 1.0f);
            bench->robot.imus[imu].accel_scale[i] = random_between(seed, 0.94f, 1.06f);
        }
    }
    rebuild_world(bench, *seed);
}

/* Shows the sides from `first` on, by way of a pose that is none of them and one that is done. */
static const char *show_six_sides(host_fixture *bench, size_t first, uint64_t *seed) {
    static const struct {
        const char *done;
        double roll, pitch; /* in quarter turns */
    } sides[] = {{"# done top up", 0, 0},  {"# done back up", 0, 1},   {"# done right up", -1, 0},
                 {"# done left up", 1, 0}, {"# done front up", 0, -1}, {"# done bottom up", 2, 0}};
    unicycle_world_hold(bench->world, 0.8, 0.6, true, 0.0);
    host_fixture_type(bench, "calibrate accel\n");
    host_fixture_run(bench, 3.0);
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        assert_int_equal(host_fixture_count(bench, "# done "), i);
        const size_t side = (first + i) % COUNT_OF(sides);
        unicycle_world_hold(
            bench->world,
            QUARTER_RAD * sides[side].roll + random_between(seed, -HAND_ERROR_RAD, HAND_ERROR_RAD),
            QUARTER_RAD * sides[side].pitch + random_between(seed, -HAND_ERROR_RAD, HAND_ERROR_RAD),
            true, 1.5);
        host_fixture_await(bench, sides[side].done);
        host_fixture_run(bench, i == 0 ? 3.0 : 0.0);
    }
    return host_fixture_finish(bench);
}

static void assert_accel_errors_found(const host_fixture *bench) {
    const unicycle_settings *settings = unicycle_controller_settings(bench->controller);
    for (size_t imu = 0; imu < bench->robot.imu_count; imu++) {
        for (size_t i = 0; i < 3; i++) {
            const unicycle_robot_imu *truth = &bench->robot.imus[imu];
            assert_near(settings->imus[imu].accel_offset_mps2[i], truth->accel_offset_mps2[i],
                        0.02);
            assert_near(settings->imus[imu].accel_scale[i], truth->accel_scale[i], 0.003);
        }
    }
}

static void six_rough_poses_in_any_order_recover_offsets_and_scales(void **unused) {
    (void)unused;
    uint64_t seed = 1;
    for (size_t run = 0; run < 6; run++) {
        host_fixture *bench = host_fixture_open(example_robot_names[run % EXAMPLE_ROBOTS], 0);
        plant_accel_errors(bench, &seed);
        assert_contains(show_six_sides(bench, run, &seed), "\nok\r\n");
        assert_accel_errors_found(bench);
        assert_near(number_after(bench->heard, "# imu2 offset_mps2 "),
                    bench->robot.imus[1].accel_offset_mps2[0], 0.02);
        host_fixture_close(bench);
    }
}

static void an_imu_mounted_askew_is_calibrated_too(void **state) {
    host_fixture *bench = *state;
    uint64_t seed = 2;
    plant_accel_errors(bench, &seed);
    host_fixture_fault(bench, "imu2-turned=30");
    assert_contains(show_six_sides(bench, 0, &seed), "\nok\r\n");
    assert_accel_errors_found(bench);
}

static void an_imu_that_is_far_off_changes_no_calibration(void **state) {
    host_fixture *bench = *state;
    uint64_t seed = 3;
    plant_accel_errors(bench, &seed);
    bench->robot.imus[1].accel_scale[2] = 0.6;
    rebuild_world(bench, seed);
    assert_contains(show_six_sides(bench, 0, &seed), "error: an IMU is dead or far off");
    assert_near(unicycle_controller_settings(bench->controller)->imus[0].accel_scale[0], 1.0, 0.0);
}

static void a_dead_imu_is_reported_at_the_first_pose(void **state) {
    host_fixture_fault(*state, "imu1-silent");
    assert_contains(host_fixture_ask(*state, "calibrate accel"), "error: an IMU is dead");
}

static void the_gyro_offsets_are_measured_anew(void **unused) {
    (void)unused;
    for (size_t robot = 0; robot < EXAMPLE_ROBOTS; robot++) {
        host_fixture *bench = host_fixture_open(example_robot_names[robot], robot);
        host_fixture_run(bench, 2.0);
        const float *offset =
            unicycle_controller_settings(bench->controller)->imus[1].gyro_offset_radps;
        const double before = offset[0];
        host_fixture_fault(bench, "gyro-bias=10");
        host_fixture_run(bench, 0.1);
        assert_contains(host_fixture_ask(bench, "calibrate gyro"), "\nok\r\n");
        assert_near(offset[0] - before, 0.1745, 0.01);
        host_fixture_close(bench);
    }
}

static void a_rocked_robot_is_refused_with_the_reason(void **state) {
    host_fixture *bench = *state;
    host_fixture_run(bench, 2.0);
    unicycle_world_hold(bench->world, 0.2, 0.0, false, 1.0);
    assert_contains(host_fixture_ask(bench, "calibrate gyro"), "error: moved during");
}

static void the_level_point_becomes_zero_tilt(void **unused) {
    (void)unused;
    for (size_t robot = 0; robot < EXAMPLE_ROBOTS; robot++) {
        host_fixture *bench = host_fixture_open(example_robot_names[robot], robot);
        assert_contains(host_fixture_ask(bench, "set level_roll_rad -0.1"), "ok");
        host_fixture_run(bench, 2.0);
        unicycle_world_hold(bench->world, 0.03, -0.06, false, 2.0);
        assert_contains(host_fixture_ask(bench, "calibrate level"), "\nok\r\n");
        const float *level_rad = unicycle_controller_settings(bench->controller)->level_rad;
        assert_near(level_rad[UNICYCLE_ROLL], 0.03, 0.002);
        assert_near(level_rad[UNICYCLE_PITCH], -0.06, 0.002);
        host_fixture_close(bench);
    }
}

static void a_fallen_robot_gives_no_level_point(void **state) {
    host_fixture *bench = *state;
    unicycle_world_hold(bench->world, 0.45, 0.0, false, 0.0);
    assert_contains(host_fixture_ask(bench, "calibrate level"), "error: not upright");
    assert_near(unicycle_controller_settings(bench->controller)->level_rad[0], 0.0, 0.0);
}

static void a_robot_without_imus_gives_no_level_point(void **state) {
    host_fixture *bench = *state;
    host_fixture_fault(bench, "imus-silent");
    assert_contains(host_fixture_ask(bench, "calibrate level"), "error: no IMU delivers");
}

static void arming_ends_a_calibration_and_not_the_balancing(void **state) {
    host_fixture *bench = *state;
    host_fixture_type(bench, "calibrate accel\n");
    host_fixture_stand(bench);
    assert_contains(bench->heard, "error: refused while armed\r\n");
    assert_true(bench->state->armed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(six_rough_poses_in_any_order_recover_offsets_and_scales),
        host_fixture_test(an_imu_mounted_askew_is_calibrated_too),
        host_fixture_test(an_imu_that_is_far_off_changes_no_calibration),
        host_fixture_test(a_dead_imu_is_reported_at_the_first_pose),
        cmocka_unit_test(the_gyro_offsets_are_measured_anew),
        host_fixture_test(a_rocked_robot_is_refused_with_the_reason),
        cmocka_unit_test(the_level_point_becomes_zero_tilt),
        host_fixture_test(a_fallen_robot_gives_no_level_point),
        host_fixture_test(a_robot_without_imus_gives_no_level_point),
        host_fixture_test(arming_ends_a_calibration_and_not_the_balancing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
