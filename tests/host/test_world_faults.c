#include "worlds.h"

#include <math.h>
#include <string.h>

static trial start_with(const char *fault) {
    unicycle_robot robot = robot_with_ideal_imus(WHEELBOT);
    remove_friction(&robot);
    trial t = trial_start(&robot, UNICYCLE_PHYSICS_BUILTIN, 1);
    trial_run(&t, 0.01);
    trial_fault(&t, fault);
    return t;
}

static void gyro_bias_shifts_every_axis_of_every_imu(void **state) {
    (void)state;
    trial t = start_with("gyro-bias");
    const unicycle_inputs inputs = trial_run(&t, 0.01);
    for (size_t i = 0; i < 12; i++) {
        assert_near(inputs.imus[i / 3].gyro_radps[i % 3], 3.0 * DEGREE, 0.001);
    }
    trial_fault(&t, "gyro-bias=-10");
    assert_near(trial_run(&t, 0.01).imus[0].gyro_radps[0], -10.0 * DEGREE, 0.001);
    trial_end(&t);
}

static void com_offset_moves_the_balance_point_by_two_degrees(void **state) {
    (void)state;
    for (int side = -1; side <= 1; side += 2) {
        trial t = start_with("com-offset");
        trial_let_go_at(&t, (2.0 + 0.05 * side) * DEGREE, (-2.0 + 0.05 * side) * DEGREE);
        trial_run(&t, 0.05);
        assert_true(side * t.truth->rate_radps[UNICYCLE_ROLL] > 0.0);
        assert_true(side * t.truth->rate_radps[UNICYCLE_PITCH] > 0.0);
        trial_end(&t);
    }
}

static void mass_and_sag_make_it_move_as_the_changed_robot(void **state) {
    (void)state;
    unicycle_robot changed = robot_with_ideal_imus(WHEELBOT);
    remove_friction(&changed);
    changed.chassis_mass_kg = 0.975;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        changed.wheels[i].stall_torque_nm = 1.2;
        changed.wheels[i].no_load_speed_radps = 212.25;
    }
    trial trials[] = {start_with("mass"), trial_start(&changed, UNICYCLE_PHYSICS_BUILTIN, 1)};
    trial_fault(&trials[0], "sag");
    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        trial_let_go_at(&trials[i], 0.1, 0.1);
        trial_drive(&trials[i], 0.2, 0.1);
        trial_run(&trials[i], 0.1);
    }
    assert_near(trials[0].truth->angle_rad[0], trials[1].truth->angle_rad[0], 1e-9);
    assert_near(trials[0].truth->angle_rad[1], trials[1].truth->angle_rad[1], 1e-9);
    assert_near(unicycle_world_robot(trials[0].world)->chassis_mass_kg, 0.975, 1e-12);
    trial_end(&trials[0]);
    trial_end(&trials[1]);
}

static void assert_gyro_counts(const char *fault, const int16_t expected[5]) {
    trial t = start_with(fault);
    for (size_t i = 0; i < 5; i++) {
        t.time_us = unicycle_world_next_sample_us(t.world, 2);
        assert_int_equal(trial_run(&t, 0.0).imus[2].clipped, expected[i] != 0);
        assert_int_equal(unicycle_world_imu(t.world, 2)->gyro[1], expected[i]);
    }
    trial_end(&t);
}

static void a_gyro_clips_or_wraps_for_a_few_samples(void **state) {
    (void)state;
    assert_gyro_counts("gyro-clip", (const int16_t[]){32767, 32767, 32767, 32767, 0});
    assert_gyro_counts("gyro-wrap", (const int16_t[]){32767, -32768, 32767, -32768, 0});
}

/* Bit i of each mask stands for IMU i. */
static void assert_imus_after(const char *fault, unsigned arriving, unsigned following) {
    trial t = start_with(fault);
    unicycle_world_hold(t.world, 0.5, 0.0, true, 0.0);
    const unicycle_inputs inputs = trial_run(&t, 0.1);
    for (unsigned i = 0; i < 4; i++) {
        assert_int_equal(inputs.imus[i].time_us > 100000, arriving >> i & 1U);
        assert_near(inputs.imus[i].accel_mps2[1], (following >> i & 1U) * GRAVITY_MPS2 * sin(0.5),
                    0.01);
    }
    trial_end(&t);
}

static void imus_freeze_or_fall_silent(void **state) {
    (void)state;
    assert_imus_after("imu2-freeze", 0xf, 0xd);
    assert_imus_after("imu4-silent", 0x7, 0x7);
    assert_imus_after("imus-freeze", 0xf, 0x0);
    assert_imus_after("imus-silent", 0x0, 0x0);
    assert_imus_after("imus-silent=0.05", 0xf, 0xf);
}

static void a_turned_imu_has_its_x_axis_to_the_left(void **state) {
    (void)state;
    trial t = start_with("imu3-turned");
    unicycle_world_hold(t.world, 0.5, 0.0, true, 0.0);
    const unicycle_inputs inputs = trial_run(&t, 0.01);
    assert_near(inputs.imus[2].accel_mps2[0], GRAVITY_MPS2 * sin(0.5), 0.01);
    assert_near(inputs.imus[2].accel_mps2[1], 0.0, 0.01);
    assert_near(inputs.imus[1].accel_mps2[0], 0.0, 0.01);
    trial_end(&t);
}

static int sign(double value, double dead_band) {
    return (value > dead_band) - (value < -dead_band);
}

typedef struct wiring_case {
    const char *fault;
    size_t driven;
    int wheels[2], encoders[2], currents[2];
} wiring_case;

static void miswirings_show_when_one_motor_is_driven(void **state) {
    (void)state;
    static const wiring_case cases[] = {
        {"reaction-motor-reversed", 0, {-1, 0}, {-1, 0}, {1, 0}},
        {"rolling-motor-reversed", 1, {0, -1}, {0, -1}, {0, 1}},
        {"reaction-encoder-reversed", 0, {1, 0}, {-1, 0}, {1, 0}},
        {"rolling-encoder-reversed", 1, {0, 1}, {0, -1}, {0, 1}},
        {"reaction-motor-dead", 0, {0, 0}, {0, 0}, {0, 0}},
        {"rolling-motor-dead", 1, {0, 0}, {0, 0}, {0, 0}},
        {"reaction-encoder-dead", 0, {1, 0}, {0, 0}, {1, 0}},
        {"rolling-encoder-dead", 1, {0, 1}, {0, 0}, {0, 1}},
        {"motors-swapped", 0, {0, 1}, {0, 1}, {1, 0}},
        {"encoders-swapped", 0, {1, 0}, {0, 1}, {1, 0}},
        {"currents-swapped", 0, {1, 0}, {1, 0}, {0, 1}},
    };
    for (const wiring_case *c = cases; c < cases + COUNT_OF(cases); c++) {
        trial t = start_with(c->fault);
        unicycle_world_hold(t.world, 0.0, 0.0, true, 0.0);
        unicycle_world_drive(t.world, c->driven, 0.5, true);
        const unicycle_inputs inputs = trial_run(&t, 0.02);
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            assert_int_equal(sign(t.truth->wheel_speed_radps[i], 0.0), c->wheels[i]);
            assert_int_equal(sign((int16_t)inputs.encoders[i], 0.0), c->encoders[i]);
            assert_int_equal(sign(inputs.current_a[i], 0.2), c->currents[i]);
        }
        trial_end(&t);
    }
}

static void a_counter_does_not_jump_when_its_wiring_changes(void **state) {
    (void)state;
    trial t = start_with("reaction-encoder-reversed");
    trial_drive(&t, 0.5, 0.0);
    const unicycle_inputs before = trial_run(&t, 0.0505);
    trial_fault(&t, "encoders-swapped");
    trial_fault(&t, "reaction-encoder-dead");
    const unicycle_inputs after = trial_run(&t, 0.1);
    assert_int_not_equal(before.encoders[0], 0);
    assert_memory_equal(after.encoders, before.encoders, sizeof before.encoders);
    trial_end(&t);
}

static void a_bad_fault_is_refused_with_its_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"gremlins", "currents-swapped"},
        {"", "unknown fault"},
        {"a-name-that-is-far-longer-than-any-known-one", "unknown fault"},
        {"imu3-silent", "imu1 to imu2"},
        {"imu0-freeze", "imu1 to imu2"},
        {"sag=100", "0 to 99 percent"},
        {"mass=nan", "the value must be"},
        {"mass=", "the value must be"},
        {"motors-swapped=1", "takes no value"},
    };
    const unicycle_robot robot = example_robot(NUCLEO);
    unicycle_error error;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(unicycle_world_check_fault(&robot, cases[i][0], &error));
        assert_contains(error.text, cases[i][1]);
    }
    trial t = trial_start(&robot, UNICYCLE_PHYSICS_BUILTIN, 1);
    assert_false(unicycle_world_fault(t.world, "slippery", &error));
    assert_contains(error.text, "needs MuJoCo");
    trial_end(&t);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gyro_bias_shifts_every_axis_of_every_imu),
        cmocka_unit_test(com_offset_moves_the_balance_point_by_two_degrees),
        cmocka_unit_test(mass_and_sag_make_it_move_as_the_changed_robot),
        cmocka_unit_test(a_gyro_clips_or_wraps_for_a_few_samples),
        cmocka_unit_test(imus_freeze_or_fall_silent),
        cmocka_unit_test(a_turned_imu_has_its_x_axis_to_the_left),
        cmocka_unit_test(miswirings_show_when_one_motor_is_driven),
        cmocka_unit_test(a_counter_does_not_jump_when_its_wiring_changes),
        cmocka_unit_test(a_bad_fault_is_refused_with_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
