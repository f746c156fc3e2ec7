/* Each part between a duty and the flywheel against its closed form, whatever moves the robot. */
#include "robot/winding.h"
#include "worlds.h"

#include <math.h>

/* Those of clamped_robot(). */
#define STALL_NM 0.5
#define NO_LOAD_RADPS 40.0
#define WHEEL_KGM2 1e-3
#define COUNTS_PER_DEG 100.0

#define ROTOR_KGM2 4e-4

/* From a separate model: the mean torque at rest, as a share of the stall torque. */
static const double table_periods[] = {0.2, 0.5, 1.0};
static const double table_duties[] = {0.1, 0.3, 0.5, 0.8};
static const double table[3][4] = {
    {0.030, 0.175, 0.357, 0.649}, {0.014, 0.103, 0.236, 0.500}, {0.008, 0.061, 0.151, 0.500}};

/* Its motors have next to no back-EMF. */
static unicycle_robot stalled_robot(void) {
    unicycle_robot robot = clamped_robot();
    robot.wheels[UNICYCLE_REACTION].no_load_speed_radps = 1e6;
    robot.wheels[UNICYCLE_ROLLING].no_load_speed_radps = 1e6;
    return robot;
}

static double speed_after(trial *t, double seconds) {
    trial_run(t, seconds);
    return t->truth->wheel_speed_radps[UNICYCLE_REACTION];
}

/* The torque that reaches the flywheel once all has settled, as a share of the stall torque. */
static double torque_share(const unicycle_robot *robot, mover m, double duty, double rolling_duty) {
    trial t = trial_on(robot, m);
    trial_drive(&t, duty, rolling_duty);
    const double before = speed_after(&t, 0.06);
    const double gained = speed_after(&t, 0.02) - before;
    trial_end(&t);
    return WHEEL_KGM2 * gained / 0.02 / STALL_NM;
}

/* L di/dt = v - e - R i in small steps, until each period is like the last. */
static double switched_mean_current(double duty, double supply, double back_emf, double periods) {
    enum {
        STEPS = 2000
    };
    const int last = (int)(10.0 * periods) + 1;
    const double gain = -expm1(-1.0 / STEPS / periods);
    double current = 0.0;
    double sum = 0.0;
    for (int period = 0; period <= last; period++) {
        sum = 0.0;
        for (int step = 0; step < STEPS; step++) {
            if (step + 0.5 < fabs(duty) * STEPS) {
                current += gain * (copysign(supply, duty) - back_emf - current);
            } else {
                /* Each pair of diodes passes current one way only. */
                const double forwards = current + gain * (-1.5 * supply - back_emf - current);
                const double backwards = current + gain * (1.5 * supply - back_emf - current);
                current = fmax(forwards, 0.0) + fmin(backwards, 0.0);
            }
            sum += current;
        }
    }
    return sum / STEPS;
}

static void the_winding_gives_the_mean_current_of_the_switched_circuit(void **state) {
    (void)state;
    static const double duties[] = {-1.0, -0.8, -0.3, 0.0, 0.05, 0.5, 0.9};
    static const double back_emfs[] = {-1.7, -1.1, -0.4, 0.0, 0.6, 1.1, 1.7};
    static const double periods[] = {0.1, 1.0, 4.0};
    for (size_t i = 0; i < COUNT_OF(duties); i++) {
        for (size_t j = 0; j < COUNT_OF(back_emfs); j++) {
            for (size_t k = 0; k < COUNT_OF(periods); k++) {
                const double supply = (i + j + k) % 2 ? 1.0 : 0.8;
                assert_near(
                    unicycle_winding_mean_current(duties[i], supply, back_emfs[j], periods[k]),
                    switched_mean_current(duties[i], supply, back_emfs[j], periods[k]), 0.001);
            }
        }
    }
}

static void a_coasting_winding_gives_the_torque_of_the_table(void **state) {
    (void)state;
    unicycle_robot robot = stalled_robot();
    robot.pwm_hz = 1000.0;
    for (mover m = HAND; m < mover_count(); m++) {
        for (size_t i = 0; i < COUNT_OF(table_periods); i++) {
            robot.wheels[UNICYCLE_REACTION].winding_time_s = table_periods[i] / robot.pwm_hz;
            for (size_t j = 0; j < COUNT_OF(table_duties); j++) {
                const double sign = j % 2 ? -1.0 : 1.0;
                assert_near(torque_share(&robot, m, sign * table_duties[j], 0.0),
                            sign * table[i][j], 0.0006);
            }
        }
    }
}

static void the_port_sets_the_pwm_frequency(void **state) {
    (void)state;
    unicycle_robot robot = stalled_robot();
    robot.wheels[UNICYCLE_REACTION].winding_time_s = 0.5e-3;
    trial t = trial_on(&robot, HAND);
    unicycle_world_set_pwm(t.world, 400.0);
    trial_drive(&t, 0.3, 0.0);
    const double before = speed_after(&t, 0.03);
    assert_near(WHEEL_KGM2 * (speed_after(&t, 0.02) - before) / 0.02 / STALL_NM, table[0][1],
                0.0006);
    trial_end(&t);
}

static void a_braking_winding_is_linear_and_lags_by_its_time_and_half_a_period(void **state) {
    (void)state;
    unicycle_robot robot = stalled_robot();
    robot.pwm_hz = 2000.0;
    robot.wheels[UNICYCLE_REACTION].drive = UNICYCLE_DRIVE_BRAKE;
    robot.wheels[UNICYCLE_REACTION].winding_time_s = 0.2e-3;
    for (mover m = HAND; m < mover_count(); m++) {
        trial t = trial_on(&robot, m);
        trial_drive(&t, 0.3, 0.0);
        const double driven_s = speed_after(&t, 0.02) * WHEEL_KGM2 / (0.3 * STALL_NM);
        assert_near(0.02 - driven_s, 0.45e-3, 0.005e-3);
        trial_end(&t);
    }
}

static void the_driver_gives_nothing_in_its_dead_band_and_all_at_full_duty(void **state) {
    (void)state;
    unicycle_robot robot = stalled_robot();
    robot.wheels[UNICYCLE_REACTION].dead_band_duty = 0.2;
    for (mover m = HAND; m < mover_count(); m++) {
        assert_near(torque_share(&robot, m, 0.2, 0.0), 0.0, 1e-6);
        assert_near(torque_share(&robot, m, -0.6, 0.0), -0.5, 1e-3);
        assert_near(torque_share(&robot, m, 1.0, 0.0), 1.0, 1e-3);
    }
}

static void the_rotor_adds_to_the_time_constant(void **state) {
    (void)state;
    unicycle_robot robot = clamped_robot();
    robot.wheels[UNICYCLE_REACTION].rotor_inertia_kgm2 = ROTOR_KGM2;
    const double time_constant_s = (WHEEL_KGM2 + ROTOR_KGM2) * NO_LOAD_RADPS / STALL_NM;
    for (mover m = HAND; m < mover_count(); m++) {
        trial t = trial_on(&robot, m);
        trial_drive(&t, 1.0, 0.0);
        assert_near(speed_after(&t, time_constant_s) / NO_LOAD_RADPS, 1.0 - exp(-1.0), 0.002);
        trial_end(&t);
    }
}

static double encoder_deg(const trial *t) {
    return (int16_t)unicycle_world_encoder(t->world, UNICYCLE_REACTION) / COUNTS_PER_DEG;
}

static void the_encoder_turns_with_the_rotor_through_the_play(void **state) {
    (void)state;
    unicycle_robot robot = stalled_robot();
    robot.wheels[UNICYCLE_REACTION].rotor_inertia_kgm2 = ROTOR_KGM2;
    robot.wheels[UNICYCLE_REACTION].backlash_rad = 10.0 * DEGREE;
    const double radps2 = 0.1 * STALL_NM / ROTOR_KGM2;
    const double contact_s = sqrt(2.0 * 5.0 * DEGREE / radps2);
    for (mover m = HAND; m < mover_count(); m++) {
        trial t = trial_on(&robot, m);
        trial_drive(&t, 0.1, 0.0);
        assert_near(speed_after(&t, 0.95 * contact_s), 0.0, 1e-6);
        assert_near(encoder_deg(&t), 0.95 * 0.95 * 5.0, 0.15);
        assert_between(speed_after(&t, 0.1 * contact_s), 0.1, 10.0);
        trial_end(&t);
    }
}

static void against_a_locked_wheel_the_rotor_takes_up_the_play_and_twists_the_gears(void **state) {
    (void)state;
    unicycle_robot robot = clamped_robot();
    unicycle_robot_wheel *wheel = &robot.wheels[UNICYCLE_REACTION];
    wheel->spin_inertia_kgm2 = wheel->transverse_inertia_kgm2 = 1e4;
    wheel->rotor_inertia_kgm2 = ROTOR_KGM2;
    wheel->backlash_rad = 2.0 * DEGREE;
    trial t = trial_on(&robot, HAND);
    trial_drive(&t, 1.0, 0.0);
    trial_run(&t, 0.2);
    assert_near(encoder_deg(&t), 1.0 + 0.01 / DEGREE, 0.01);
    trial_fault(&t, "sag=50"); /* half of the torque, on the same spring */
    trial_drive(&t, -1.0, 0.0);
    trial_run(&t, 0.2);
    assert_near(encoder_deg(&t), -1.0 - 0.005 / DEGREE, 0.01);
    trial_end(&t);
}

static void the_gears_ring_at_their_frequency_and_damping(void **state) {
    (void)state;
    unicycle_robot robot = stalled_robot();
    robot.wheels[UNICYCLE_REACTION].rotor_inertia_kgm2 = ROTOR_KGM2;
    const double radps = sqrt(STALL_NM / 0.01 * (1.0 / ROTOR_KGM2 + 1.0 / WHEEL_KGM2));
    const double ringing_radps = radps * sqrt(1.0 - 0.3 * 0.3);
    const double radps2 = STALL_NM / (ROTOR_KGM2 + WHEEL_KGM2);
    for (mover m = HAND; m < mover_count(); m++) {
        trial t = trial_on(&robot, m);
        trial_drive(&t, 1.0, 0.0);
        for (int ms = 1; ms <= 30; ms++) {
            const double s = 1e-3 * ms;
            const double behind_s = exp(-0.3 * radps * s) * sin(ringing_radps * s) / ringing_radps;
            assert_near(speed_after(&t, 1e-3) / radps2, s - behind_s, 0.08 / radps);
        }
        trial_end(&t);
    }
}

static void breaking_away_takes_more_than_sliding(void **state) {
    (void)state;
    unicycle_robot robot = stalled_robot();
    unicycle_robot_wheel *wheel = &robot.wheels[UNICYCLE_REACTION];
    wheel->friction_nm = 0.1 * STALL_NM;
    wheel->stiction = 0.5;
    for (int geared = 0; geared < 2; geared++) {
        wheel->rotor_inertia_kgm2 = geared * ROTOR_KGM2;
        const double passed_on = WHEEL_KGM2 / (WHEEL_KGM2 + wheel->rotor_inertia_kgm2);
        for (mover m = HAND; m < mover_count(); m++) {
            assert_near(torque_share(&robot, m, 0.148, 0.0), 0.0, 1e-5);
            assert_near(torque_share(&robot, m, -0.152, 0.0), -0.052 * passed_on, 1e-4);
        }
    }
}

static void a_rotor_that_slows_to_a_stop_sticks(void **state) {
    (void)state;
    unicycle_robot robot = stalled_robot();
    unicycle_robot_wheel *wheel = &robot.wheels[UNICYCLE_REACTION];
    wheel->friction_nm = 0.1 * STALL_NM;
    wheel->stiction = 0.5;
    wheel->rotor_inertia_kgm2 = ROTOR_KGM2;
    wheel->backlash_rad = 2.0 * PI; /* it never meets the wheel */
    for (int i = 0; i < 20; i++) {
        trial t = trial_on(&robot, HAND);
        trial_drive(&t, 0.3 + 0.003 * i, 0.0);
        trial_run(&t, 0.01);
        trial_drive(&t, -0.14, 0.0);
        trial_run(&t, 0.03);
        const double stopped_deg = encoder_deg(&t);
        trial_run(&t, 0.03);
        assert_near(encoder_deg(&t), stopped_deg, 0.0);
        trial_end(&t);
    }
}

static void friction_grows_with_the_load(void **state) {
    (void)state;
    unicycle_robot robot = stalled_robot();
    unicycle_robot_wheel *wheel = &robot.wheels[UNICYCLE_REACTION];
    wheel->friction_nm = 0.1 * STALL_NM;
    wheel->load_friction = 0.25;
    for (mover m = HAND; m < mover_count(); m++) {
        wheel->rotor_inertia_kgm2 = 0.0;
        assert_near(torque_share(&robot, m, -0.8, 0.0), -(0.8 * 0.75 - 0.1), 1e-3);
        wheel->rotor_inertia_kgm2 = ROTOR_KGM2;
        assert_near(torque_share(&robot, m, 0.8, 0.0), 0.7 / (1.25 + ROTOR_KGM2 / WHEEL_KGM2),
                    1e-3);
    }
}

static void both_motors_drag_the_supply_down(void **state) {
    (void)state;
    unicycle_robot robot = stalled_robot();
    robot.supply_sag = 0.15;
    for (mover m = HAND; m < mover_count(); m++) {
        for (int wound = 0; wound < 2; wound++) {
            robot.wheels[UNICYCLE_REACTION].winding_time_s = wound * 0.5e-3;
            assert_near(torque_share(&robot, m, 1.0, 0.0), 1.0 / 1.15, 1e-3);
            assert_near(torque_share(&robot, m, 1.0, -0.5), 1.0 / (1.0 + 1.5 * 0.15), 1e-3);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_winding_gives_the_mean_current_of_the_switched_circuit),
        cmocka_unit_test(a_coasting_winding_gives_the_torque_of_the_table),
        cmocka_unit_test(the_port_sets_the_pwm_frequency),
        cmocka_unit_test(a_braking_winding_is_linear_and_lags_by_its_time_and_half_a_period),
        cmocka_unit_test(the_driver_gives_nothing_in_its_dead_band_and_all_at_full_duty),
        cmocka_unit_test(the_rotor_adds_to_the_time_constant),
        cmocka_unit_test(the_encoder_turns_with_the_rotor_through_the_play),
        cmocka_unit_test(against_a_locked_wheel_the_rotor_takes_up_the_play_and_twists_the_gears),
        cmocka_unit_test(the_gears_ring_at_their_frequency_and_damping),
        cmocka_unit_test(breaking_away_takes_more_than_sliding),
        cmocka_unit_test(a_rotor_that_slows_to_a_stop_sticks),
        cmocka_unit_test(friction_grows_with_the_load),
        cmocka_unit_test(both_motors_drag_the_supply_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
