/* Records a simulated robot with planted errors, runs `unicycle calibrate` on the log, and appends
 * what it prints to a robot file that lacks them. */
#include "check.h"
#include "host_fixture.h"
#include "log/columns.h"
#include "robots.h"
#include "scratch.h"
#include "support/rotation.h"
#include "worlds.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Roll and pitch in degrees, a little off the six sides as a hand would leave them. */
static const double sides_deg[6][2] = {{3, -2}, {178, 4}, {93, 2}, {-86, -3}, {0, 85}, {0, -86}};

static unicycle_robot planted_robot(uint64_t seed) {
    unicycle_robot robot = example_robot(NUCLEO);
    double angles_deg[3];
    for (size_t i = 0; i < 3; i++) {
        angles_deg[i] = random_between(&seed, -180.0f, 180.0f);
        for (size_t imu = 0; imu < robot.imu_count; imu++) {
            robot.imus[imu].accel_offset_mps2[i] = random_between(&seed, -0.8f, 0.8f);
            robot.imus[imu].accel_scale[i] = random_between(&seed, 0.93f, 1.07f);
            robot.imus[imu].gyro_offset_radps[i] = random_between(&seed, -0.08f, 0.08f);
            robot.imus[imu].gyro_bias_radps = 0.0;
        }
    }
    const unicycle_rotation mount = unicycle_rotation_from_degrees(angles_deg);
    memcpy(robot.imus[1].rotation, mount.m, sizeof mount.m);
    return robot;
}

/* Takes 1.5 s to reach each side, and rests there for 3 s. */
static void record(const unicycle_robot *robot, size_t sides, bool with_gyros) {
    const size_t channels = with_gyros ? 6 : 3;
    unicycle_error error;
    unicycle_world *world = unicycle_world_create(robot, UNICYCLE_PHYSICS_BUILTIN, 5, &error);
    FILE *log = fopen("log.csv", "w");
    fputs("time_s", log);
    for (size_t i = 0; i < 2 * channels; i++) {
        fprintf(log, ",%s", log_column_name(LOG_IMU(i / channels) + i % channels));
    }
    for (uint64_t tick = 0; tick < 900 * sides; tick++) {
        if (tick % 900 == 0) {
            const double *side = sides_deg[tick / 900];
            unicycle_world_hold(world, side[0] * UNICYCLE_RAD_PER_DEG,
                                side[1] * UNICYCLE_RAD_PER_DEG, true, tick == 0 ? 0.0 : 1.5);
        }
        unicycle_world_advance(world, (tick + 4) * 5000);
        unicycle_inputs inputs = {0};
        unicycle_world_read(world, &inputs);
        fprintf(log, "\n%.3f", (double)inputs.time_us * 1e-6);
        for (size_t i = 0; i < 2 * channels; i++) {
            const unicycle_imu_sample *sample = &inputs.imus[i / channels];
            const float *vector = i % channels < 3 ? sample->accel_mps2 : sample->gyro_radps;
            fprintf(log, ",%.5f", (double)vector[i % 3]);
        }
    }
    fclose(log);
    unicycle_world_destroy(world);
}

static unicycle_robot calibrated_robot(bool given_robot) {
    const char *nominal = example_robot_path("nucleo");
    char program[PATH_MAX];
    const char *build = getenv("UNICYCLE_BUILD_DIR");
    snprintf(program, sizeof program, "%s/unicycle", build ? build : ".");
    FILE *pasted = fopen("pasted.ini", "w");
    fputs(scratch_read(nominal), pasted);
    fflush(pasted);
    const pid_t child = fork();
    if (child == 0) {
        dup2(fileno(pasted), STDOUT_FILENO);
        execl(program, program, "calibrate", "log.csv", given_robot ? "--robot" : NULL, nominal,
              NULL);
        _exit(127);
    }
    int status = -1;
    waitpid(child, &status, 0);
    fclose(pasted);
    assert_int_equal(status, 0);

    unicycle_robot robot = {0};
    unicycle_error error = {""};
    unicycle_robot_read("pasted.ini", &robot, &error);
    assert_string_equal(error.text, "");
    return robot;
}

static void assert_recovers(uint64_t seed, bool with_gyros, bool given_robot) {
    const unicycle_robot planted = planted_robot(seed);
    record(&planted, COUNT_OF(sides_deg), with_gyros);
    const unicycle_robot found = calibrated_robot(given_robot);
    for (size_t imu = 0; imu < 2; imu++) {
        const unicycle_robot_imu *truth = &planted.imus[imu];
        const unicycle_robot_imu *result = &found.imus[imu];
        for (size_t i = 0; i < 3; i++) {
            assert_near(result->gyro_offset_radps[i],
                        with_gyros ? truth->gyro_offset_radps[i] : 0.0, 0.001);
            assert_near(result->accel_offset_mps2[i], truth->accel_offset_mps2[i], 0.02);
            assert_near(result->accel_scale[i], truth->accel_scale[i], 0.002);
            for (size_t j = 0; j < 3; j++) {
                assert_near(result->rotation[i][j], truth->rotation[i][j],
                            0.3 * UNICYCLE_RAD_PER_DEG);
            }
        }
    }
}

static void six_sides_recover_offsets_scales_and_any_rotation(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 6; seed++) {
        assert_recovers(seed, true, seed % 2 == 0);
    }
}

static void accelerometers_alone_recover_all_but_the_gyro_offsets(void **state) {
    (void)state;
    assert_recovers(7, false, false);
}

static void one_side_gives_the_gyro_offsets_and_names_what_is_left(void **state) {
    (void)state;
    const unicycle_robot planted = planted_robot(8);
    record(&planted, 1, true);
    const unicycle_robot found = calibrated_robot(false);
    assert_near(found.imus[1].gyro_offset_radps[2], planted.imus[1].gyro_offset_radps[2], 0.002);
    assert_near(found.imus[1].accel_scale[2], 1.0, 0.0);
    assert_near(found.imus[1].rotation[0][0], 1.0, 0.0);
    assert_contains(scratch_read("pasted.ini"), "offset and scale of x, y, z:");
    assert_contains(scratch_read("pasted.ini"), "cannot determine the rotation to IMU 1");
}

static void upright_and_upside_down_determine_one_axis(void **state) {
    (void)state;
    const unicycle_robot planted = planted_robot(9);
    record(&planted, 2, true);
    const unicycle_robot found = calibrated_robot(false);
    assert_near(found.imus[0].accel_offset_mps2[2], planted.imus[0].accel_offset_mps2[2], 0.1);
    assert_near(found.imus[0].accel_scale[2], planted.imus[0].accel_scale[2], 0.01);
    assert_near(found.imus[0].accel_offset_mps2[0], 0.0, 0.0);
    assert_contains(scratch_read("pasted.ini"), "offset and scale of x, y:");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(six_sides_recover_offsets_scales_and_any_rotation),
        cmocka_unit_test(accelerometers_alone_recover_all_but_the_gyro_offsets),
        cmocka_unit_test(one_side_gives_the_gyro_offsets_and_names_what_is_left),
        cmocka_unit_test(upright_and_upside_down_determine_one_axis),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
