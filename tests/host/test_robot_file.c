#include "check.h"
#include "host_fixture.h"
#include "robot/robot.h"
#include "scratch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char sample[] = "[robot]\nname = sample\nperiod_s = 0.005\nsafety_angle_rad = 0.2\n"
                             "[chassis]\nmass_kg = 0.7\nabove_axle_m = 0.02\n" /* lines 5 to 7 */
                             "inertia_kgm2 = 6e-3, 9e-3, 5e-3\n"
                             "[reaction_wheel]\nmass_kg = 0.2\nabove_axle_m = 0.16\n" /* 9 */
                             "spin_inertia_kgm2 = 1e-3\ntransverse_inertia_kgm2 = 6e-4\n"
                             "stall_torque_nm = 0.5\nno_load_speed_radps = 35\n" /* 14 */
                             "friction_nm = 0.01\ndrive = coast\ncounts_per_turn = 1736\n"
                             "[rolling_wheel]\nmass_kg = 0.1\nradius_m = 0.05\n" /* 19 */
                             "spin_inertia_kgm2 = 5e-4\ntransverse_inertia_kgm2 = 3e-4\n"
                             "stall_torque_nm = 0.981\nno_load_speed_radps = 18\n"
                             "friction_nm = 0\ndrive = brake\ncounts_per_turn = 3020\n"
                             "[ground]\nfriction = 0.8\nspin_friction_m = 0\n"         /* 29 */
                             "[imu1]\nposition_m = -0.04, 0.5, 0\naxes = -y, +x, +z\n" /* 32 */
                             "rate_hz = 200\naccel_noise_mps2 = 0\ngyro_noise_radps = 0\n"
                             "gyro_bias_radps = 0\n";

#define IMU2                                                                                       \
    "[imu2]\nposition_m = 0, 0, 0\naxes = +x, +y, +z\nrate_hz = 200\naccel_noise_mps2 = 0\n"       \
    "gyro_noise_radps = 0\ngyro_bias_radps = 0\n"

/* Reads the sample with the first `old` in it replaced. */
static bool read_changed(const char *old, const char *new, unicycle_robot *robot,
                         unicycle_error *error) {
    const char *at = strstr(sample, old);
    assert_non_null(at);
    char text[4096];
    snprintf(text, sizeof text, "%.*s%s%s", (int)(at - sample), sample, new, at + strlen(old));
    FILE *stream = scratch_stream(text, strlen(text));
    const bool ok = unicycle_robot_read_stream(stream, "r.ini", robot, error);
    fclose(stream);
    return ok;
}

static unicycle_robot changed(const char *old, const char *new) {
    unicycle_robot robot = {0};
    unicycle_error error = {""};
    read_changed(old, new, &robot, &error);
    assert_string_equal(error.text, "");
    return robot;
}

static char *written(const unicycle_robot *robot) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    unicycle_robot_write(stream, robot);
    fclose(stream);
    return text;
}

static void values_land_in_their_fields_and_the_rest_have_defaults(void **state) {
    (void)state;
    const unicycle_robot robot = changed("", "");
    assert_string_equal(robot.name, "sample");
    assert_near(robot.chassis_inertia_kgm2[1], 9e-3, 0.0);
    assert_near(robot.wheels[UNICYCLE_REACTION].above_axle_m, 0.16, 0.0);
    assert_int_equal(robot.wheels[UNICYCLE_REACTION].drive, UNICYCLE_DRIVE_COAST);
    assert_int_equal(robot.wheels[UNICYCLE_ROLLING].counts_per_turn, 3020);
    assert_near(robot.wheels[UNICYCLE_ROLLING].stall_current_a, 2.0, 0.0);
    assert_near(robot.probe_duty, unicycle_config_default().settings.tuning.probe_duty, 1e-7);
    assert_int_equal(robot.imu_count, 1);
    assert_near(robot.imus[0].rotation[1][0], -1.0, 0.0); /* the sensor's x points along -y */
    assert_near(robot.imus[0].gyro_range_radps, 34.9066, 1e-4);
    assert_near(robot.imus[0].latency_s, 0.001, 0.0);
}

static void files_as_people_type_them_give_the_same_robot(void **state) {
    (void)state;
    static const char *const changes[][2] = {
        {"[robot]", "\xEF\xBB\xBF[robot]"},
        {"[robot]", "My robot: notes\n=====\n\n[ Robot ]; first"},
        {"mass_kg = 0.7\n", "\t  MASS_KG:\t0,7  # weighed\r\n\r\n"},
        {"mass_kg = 0.7\n", "mass_kg=\"+.70\"\xC2\xA0\r; caf\xE9\n"},
        {"-0.04, 0.5, 0", "-0,04; 0,5; 0"},
        {"-0.04, 0.5, 0", "-0,04, 0,5, 0"},
        {"-0.04, 0.5, 0", "-0.04,0.5,0"},
        {"-0.04, 0.5, 0", "-0.04\t0.5\t0"},
        {"-y, +x, +z", "-Y,X,Z"},
        {"coast", "Coast"},
        {"1736", "1736.0"},
        {"spin_friction_m = 0\n", "[robot]\nformat = 1\n[ground]\nspin_friction_m = 0\n"},
    };
    const unicycle_robot plain = changed("", "");
    char *expected = written(&plain);
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        const unicycle_robot robot = changed(changes[i][0], changes[i][1]);
        char *text = written(&robot);
        assert_string_equal(text, expected);
        free(text);
    }
    free(expected);
}

static void motors_may_be_given_in_the_units_of_their_data_sheets(void **state) {
    (void)state;
    const unicycle_robot robot =
        changed("stall_torque_nm = 0.5\nno_load_speed_radps = 35\nfriction_nm = 0.01",
                "stall_torque_kgcm = 10\nno_load_speed_rpm = 1300\nfriction_kgcm = 0.1");
    const unicycle_robot_wheel *wheel = &robot.wheels[UNICYCLE_REACTION];
    assert_near(wheel->stall_torque_nm, 0.980665, 1e-9);
    assert_near(wheel->friction_nm, 0.00980665, 1e-9);
    assert_near(wheel->no_load_speed_radps, 136.136, 1e-3);
}

static void a_file_of_headings_alone_is_told_all_that_it_lacks(void **state) {
    (void)state;
    unicycle_robot robot;
    unicycle_error error;
#define HEADINGS "[robot]\n[chassis]\n[reaction_wheel]\n[rolling_wheel]\n[imu1]\n[imu2]\n"
    assert_false(read_changed(sample, HEADINGS, &robot, &error));
    assert_contains(error.text, ":1: [robot] lacks the keys period_s, safety_angle_rad; [chassis]");
    assert_contains(error.text, "; the section [ground] is missing; [imu1] lacks");
    assert_contains(error.text, "; [imu2] lacks the keys position_m, ");
    assert_false(read_changed(sample, HEADINGS "[imu3]\n[imu4]\n[imu5]\n", &robot, &error));
    assert_contains(error.text, "gyro_bias_radps; sections that lack more: 3");
}

static void utf16_is_read(void **state) {
    (void)state;
    char wide[2 * sizeof sample] = "\xFF\xFE";
    for (size_t i = 0; sample[i]; i++) {
        wide[2 + 2 * i] = sample[i];
    }
    FILE *stream = scratch_stream(wide, sizeof wide);
    unicycle_robot robot;
    unicycle_error error;
    assert_true(unicycle_robot_read_stream(stream, "r.ini", &robot, &error));
    fclose(stream);
    assert_near(robot.wheel_radius_m, 0.05, 0.0);
}

static void each_mistake_gets_its_line_and_cause(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"mass_kg = 0.7", "mas_kg = 0.7",
         ":6: unknown key 'mas_kg' in [chassis]; did you mean 'mass_kg'?"},
        {"mass_kg = 0.7", "axes = 1",
         ":6: unknown key 'axes' in [chassis]; does it belong in [imu1]?"},
        {"[chassis]", "[chasis]", ":5: unknown section [chasis]; did you mean [chassis]?"},
        {"[imu1]", "[imu9]", ":32: unknown section [imu9]; IMUs are [imu1] to [imu8]"},
        {"[imu1]", "[imu2]", ":32: [imu2] without [imu1]"},
        {"[imu1]", "[imu2]\n[imu1]", ":32: [imu2] lacks the keys position_m, axes, rate_hz, "},
        {"[ground]", "[ground", ":29: expected 'key = value'"},
        {"gyro_bias_radps = 0\n", "gyro_bias_radps", ":38: expected 'key = value'"},
        {"[robot]\n", "", ":1: 'name' stands above the first [section]"},
        {"[ground]\nfriction = 0.8\nspin_friction_m = 0\n", "",
         ": the section [ground] is missing"},
        {"radius_m = 0.05\n", "", ":19: [rolling_wheel] lacks the key radius_m"},
        {"0.7", "0.7\nmass_kg = 0.8", ":7: mass_kg of [chassis] is already set on line 6"},
        {"counts_per_turn = 1736\n[rolling_wheel]\nmass_kg = 0.1\nradius_m = 0.05",
         "[rolling_wheel]",
         ":9: [reaction_wheel] lacks the key counts_per_turn; [rolling_wheel] lacks the keys "
         "mass_kg, radius_m"},
        {"= 35", "= 35\nno_load_speed_rpm = 334",
         ":16: no_load_speed_rpm of [reaction_wheel] is already set on line 15"},
        {"0.7", "-0.7", ":6: mass_kg: -0.7 is not between"},
        {"0.7", "nan", ":6: mass_kg: 'nan' is not a number"},
        {"0.7", "700 g", ":6: mass_kg: '700 g' is not a number"},
        {"0.7", "", ":6: mass_kg: has no value"},
        {"rad = 0.2", "rad = 12", "if it is degrees, write 0.209"},
        {"= 35", "= 1,200", ":15: no_load_speed_radps: '1,200' is ambiguous; write 1.2 or 1200"},
        {"1736", "1736.5", ":18: counts_per_turn: 1736.5 is not a whole number"},
        {"1736", "16000000", ":18: counts_per_turn: 222817 counts a tick"},
        {"nm = 0.01", "nm = 0.6", ":16: friction_nm: a stall torque of 0.5 cannot turn"},
        {"kgm2 = 1e-3", "kgm2 = 1e-8", ":12: spin_inertia_kgm2: a stall torque of 0.5 would"},
        {"0.02", "-0.06", ":7: above_axle_m: -0.06 is below the floor"},
        {"1736", "1736\nbacklash_deg = 1", ":19: backlash_deg: play needs a rotor"},
        {"[robot]", "[robot]\nbattery_low_v = 6", "battery_low_v: give battery_v too"},
        {"[robot]", "[robot]\nbattery_v = 7.4\nbattery_low_v = 7\nbattery_warning_v = 6",
         "battery_warning_v: 6 is under the battery_low_v of 7"},
        {"0.16", "0\nmast_hz = 50", ":12: mast_hz: a flywheel at the axle has no mast"},
        {"3020", "3020\nmast_hz = 50", "does it belong in [reaction_wheel]?"},
        {"1736", "1736\nwinding_time_s = 0.5",
         ":19: winding_time_s: 0.5 is not between 0 and 0.05"},
        {"[ground]", "[person]\nrelease_error_rad = -1\n[ground]",
         ":30: release_error_rad: -1 is not"},
        {"coast", "free", ":17: drive: 'free' is not brake or coast or torque"},
        {"-0.04, 0.5, 0", "0,5, 0", ":33: position_m: needs 3 values"},
        {"-y, +x, +z", "+y, +x, +z", ":34: axes: these axes are mirrored"},
        {"-y, +x, +z", "+x, +x, +z", ":34: axes: x, y and z must each appear once"},
        {"sample", "caf\xE9", ":2: name: has letters in an unknown encoding"},
        {"name = sample", "format = 2", ":2: format 2 needs a later release"},
        {"[imu1]", IMU2 "rotation_deg = 0, 0, 1\nrotation_to_imu1_deg = 0, 0, 1\n[imu1]",
         ":40: rotation_to_imu1_deg replaces the rotation_deg of line 39"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        unicycle_robot robot = {.name = "untouched"};
        unicycle_error error = {""};
        read_changed(cases[i][0], cases[i][1], &robot, &error);
        assert_contains(error.text, cases[i][2]);
        assert_string_equal(robot.name, "untouched");
    }
}

static void rotations_turn_the_sensor_about_its_own_axes(void **state) {
    (void)state;
    const unicycle_robot robot =
        changed("[imu1]", IMU2 "rotation_to_imu1_deg = 0, 0, 60\n[imu1]\nrotation_deg = 90, 0, 0");
    assert_near(robot.imus[0].rotation[2][1], 1.0, 1e-15); /* its y now points up */
    const double x_of_imu2[3] = {0.0, -0.5, sqrt(0.75)};
    for (size_t i = 0; i < 3; i++) {
        assert_near(robot.imus[1].rotation[i][0], x_of_imu2[i], 1e-15);
    }
}

static void a_written_robot_reads_back_the_same(void **state) {
    (void)state;
    unicycle_robot robot = changed("[imu1]", IMU2 "rotation_deg = 10, 90, -130\n[imu1]");
    robot.chassis_mass_kg = 1.0 / 3.0;
    robot.layout = UNICYCLE_LAYOUT_PUBLISHED;
    robot.wheels[UNICYCLE_ROLLING].motor_reversed = true;
    robot.imus[1].gyro_offset_radps[2] = -0.01;
    char *text = written(&robot);
    FILE *stream = scratch_stream(text, strlen(text));
    free(text);
    unicycle_robot again;
    unicycle_error error;
    assert_true(unicycle_robot_read_stream(stream, "r.ini", &again, &error));
    fclose(stream);
    for (size_t i = 0; i < 9; i++) {
        assert_near(again.imus[1].rotation[i / 3][i % 3], robot.imus[1].rotation[i / 3][i % 3],
                    1e-14);
    }
    memcpy(again.imus[1].rotation, robot.imus[1].rotation, sizeof robot.imus[1].rotation);
    assert_memory_equal(again.imus, robot.imus, sizeof robot.imus);
    assert_near(again.chassis_mass_kg, 1.0 / 3.0, 0.0);
    assert_int_equal(again.layout, UNICYCLE_LAYOUT_PUBLISHED);
    assert_true(again.wheels[UNICYCLE_ROLLING].motor_reversed);
    assert_near(again.wheels[UNICYCLE_ROLLING].learning_duty_limit, 0.0, 0.0);
}

static void real_parts_land_in_their_fields_and_are_written_only_if_given(void **state) {
    (void)state;
    static unicycle_robot robot;
    const unicycle_robot_wheel *wheel = &robot.wheels[UNICYCLE_ROLLING];
    const struct {
        const char *section, *key;
        double value, unit;
        const double *field;
    } parts[] = {
        {"robot", "supply_sag", 0.125, 1.0, &robot.supply_sag},
        {"rolling_wheel", "winding_time_s", 0.0005, 1.0, &wheel->winding_time_s},
        {"rolling_wheel", "dead_band_duty", 0.03, 1.0, &wheel->dead_band_duty},
        {"rolling_wheel", "rotor_inertia_kgm2", 0.001, 1.0, &wheel->rotor_inertia_kgm2},
        {"rolling_wheel", "backlash_deg", 1.5, DEGREE, &wheel->backlash_rad},
        {"rolling_wheel", "gear_stiffness_nm_per_rad", 40.0, 1.0,
         &wheel->gear_stiffness_nm_per_rad},
        {"rolling_wheel", "stiction", 0.5, 1.0, &wheel->stiction},
        {"rolling_wheel", "load_friction", 0.2, 1.0, &wheel->load_friction},
        {"reaction_wheel", "mast_hz", 50.0, 1.0, &robot.mast_hz},
        {"reaction_wheel", "imbalance_m", 0.0003, 1.0, &robot.imbalance_m},
        {"person", "balance_error_deg", 2.0, DEGREE, &robot.balance_error_rad},
        {"person", "release_error_rad", 0.01, 1.0, &robot.release_error_rad},
        {"person", "release_error_radps", 0.02, 1.0, &robot.release_error_radps},
        {"imu1", "low_pass_hz", 30.0, 1.0, &robot.imus[0].low_pass_hz},
        {"imu1", "mounting_error_deg", 3.0, DEGREE, &robot.imus[0].mounting_error_rad},
        {"imu1", "scale_error", 0.04, 1.0, &robot.imus[0].scale_error},
        {"imu1", "accel_bias_mps2", 0.25, 1.0, &robot.imus[0].accel_bias_mps2},
        {"robot", "pwm_hz", 400.0, 1.0, &robot.pwm_hz},
    };
    robot = changed("", "");
    char *ideal = written(&robot);
    assert_null(strstr(ideal, "[person]"));
    char given[2048] = "";
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_null(strstr(ideal, parts[i].key));
        const size_t length = strlen(given);
        snprintf(given + length, sizeof given - length, "[%s]\n%s = %g\n%s", parts[i].section,
                 parts[i].key, parts[i].value, i + 1 < COUNT_OF(parts) ? "" : "[ground]");
    }
    free(ideal);

    robot = changed("[ground]", given);
    char *text = written(&robot);
    robot = changed(sample, text);
    free(text);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_near(*parts[i].field, parts[i].value * parts[i].unit, 1e-15);
    }
}

static void the_rolling_wheel_learns_within_half_its_grip(void **state) {
    (void)state;
    unicycle_robot robot = changed("", "");
    unicycle_config config = unicycle_robot_config(&robot);
    assert_near(config.settings.tuning.learning_duty_limit[UNICYCLE_REACTION], 1.0, 0.0);
    /* Half of 0.8 * 1 kg * 9.81 * 0.05 m, over 0.981 N m. */
    assert_near(config.settings.tuning.learning_duty_limit[UNICYCLE_ROLLING], 0.2, 1e-7);

    robot = changed("3020", "3020\nlearning_duty_limit = 0.75");
    config = unicycle_robot_config(&robot);
    assert_near(config.settings.tuning.learning_duty_limit[UNICYCLE_ROLLING], 0.75, 0.0);
}

static void the_learning_limit_leaves_torque_beyond_the_motors_friction(void **state) {
    (void)state;
    const unicycle_robot robot = changed("friction_nm = 0\n", "friction_nm = 0.24525\n");
    const unicycle_config config = unicycle_robot_config(&robot);
    assert_near(config.settings.tuning.learning_duty_limit[UNICYCLE_ROLLING], 0.5, 1e-7);
}

static void the_config_has_encoder_signs_and_calibration_but_no_motor_sign(void **state) {
    (void)state;
    const unicycle_robot robot =
        changed("3020", "3020\nmotor_reversed = yes\nencoder_reversed = true\n"
                        "[imu1]\naccel_scale = 1, 1.25, 1\ngyro_offset_radps = 0, 0, 0.5");
    const unicycle_settings settings = unicycle_robot_config(&robot).settings;
    assert_true(settings.wiring.encoder_reversed[UNICYCLE_ROLLING]);
    assert_false(settings.wiring.motor_reversed[UNICYCLE_ROLLING]);
    assert_near(settings.imus[0].accel_scale[1], 1.25, 0.0);
    assert_near(settings.imus[0].gyro_offset_radps[2], 0.5, 0.0);
}

static void a_body_that_breaks_the_triangle_inequality_is_accepted(void **state) {
    (void)state;
    const unicycle_robot robot = changed("6e-3, 9e-3, 5e-3", "3e-3, 18e-3, 2.5e-3");
    assert_near(robot.chassis_inertia_kgm2[1], 0.018, 0.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_land_in_their_fields_and_the_rest_have_defaults),
        cmocka_unit_test(files_as_people_type_them_give_the_same_robot),
        cmocka_unit_test(motors_may_be_given_in_the_units_of_their_data_sheets),
        cmocka_unit_test(a_file_of_headings_alone_is_told_all_that_it_lacks),
        cmocka_unit_test(utf16_is_read),
        cmocka_unit_test(each_mistake_gets_its_line_and_cause),
        cmocka_unit_test(rotations_turn_the_sensor_about_its_own_axes),
        cmocka_unit_test(a_written_robot_reads_back_the_same),
        cmocka_unit_test(real_parts_land_in_their_fields_and_are_written_only_if_given),
        cmocka_unit_test(the_rolling_wheel_learns_within_half_its_grip),
        cmocka_unit_test(the_learning_limit_leaves_torque_beyond_the_motors_friction),
        cmocka_unit_test(the_config_has_encoder_signs_and_calibration_but_no_motor_sign),
        cmocka_unit_test(a_body_that_breaks_the_triangle_inequality_is_accepted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
