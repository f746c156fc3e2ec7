/* The mast, the flywheel's imbalance and the balance point. */
#include "worlds.h"

#include <math.h>

/* Those of clamped_robot(). */
#define FLYWHEEL_KG 0.2
#define FLYWHEEL_KGM2 1e-3
#define MAST_M 0.08
#define HUB_HEIGHT_M 0.235
#define CHASSIS_KGM2 100.0

static void kick_flywheel(trial *t, double duty, double seconds) {
    trial_drive(t, duty, 0.0);
    trial_run(t, seconds);
    trial_drive(t, 0.0, 0.0);
}

/* A free flywheel keeps its spin, so its speed on the mast shows how the mast swings. */
static void the_mast_rings_at_its_frequency_with_3_percent_damping(void **state) {
    (void)state;
    static const double frequencies_hz[] = {10.0, 30.0, 80.0, 150.0, 1000.0};
    unicycle_robot robot = clamped_robot();
    robot.wheels[UNICYCLE_REACTION].no_load_speed_radps = 1e9;
    for (mover m = BUILTIN; m < mover_count(); m++) {
        for (size_t i = 0; i < COUNT_OF(frequencies_hz); i++) {
            robot.mast_hz = frequencies_hz[i];
            const double period_s = 1.0 / robot.mast_hz;
            trial t = trial_on(&robot, m);
            kick_flywheel(&t, 0.2, 0.5 * period_s);
            const double spin_radps = 0.1 * 1e-6 * (double)t.time_us / FLYWHEEL_KGM2;
            double squares[2] = {0.0}; /* over five periods each */
            double crossed_s[21];
            size_t crossings = 0;
            for (double before = 0.0; crossings < COUNT_OF(crossed_s);) {
                trial_run(&t, 0.01 * period_s);
                assert_between(1e-6 * (double)t.time_us, 0.0, 20.0 * period_s);
                const double swing = t.truth->wheel_speed_radps[UNICYCLE_REACTION] - spin_radps;
                if (crossings > 0) {
                    squares[crossings > 10] += swing * swing;
                }
                if (swing * before < 0.0 && 1e-6 * (double)t.time_us > 0.75 * period_s) {
                    crossed_s[crossings++] = 1e-6 * (double)t.time_us;
                }
                before = swing;
            }
            const double radps = 2.0 * PI * robot.mast_hz;
            const double expected_radps = sqrt(radps * radps - GRAVITY_MPS2 / MAST_M);
            const double found_radps = 20.0 * PI / (crossed_s[20] - crossed_s[0]);
            const double damping = log(squares[0] / squares[1]) / (20.0 * PI);
            assert_near(found_radps / expected_radps, 1.0, 0.02);
            assert_near(damping, 0.03, 0.003);
            trial_end(&t);
        }
    }
}

static void an_unbalanced_flywheel_gains_the_energy_of_its_drop(void **state) {
    (void)state;
    unicycle_robot robot = clamped_robot();
    robot.imbalance_m = 0.002;
    for (mover m = BUILTIN; m < mover_count(); m++) {
        trial t = trial_on(&robot, m);
        kick_flywheel(&t, 1.0, 0.004); /* off the top */
        const double start_radps = t.truth->wheel_speed_radps[UNICYCLE_REACTION];
        double fastest_radps = 0.0;
        for (int i = 0; i < 150; i++) {
            trial_run(&t, 0.01);
            fastest_radps = fmax(fastest_radps, t.truth->wheel_speed_radps[UNICYCLE_REACTION]);
        }
        const double gained_j =
            0.5 * FLYWHEEL_KGM2 * (fastest_radps * fastest_radps - start_radps * start_radps);
        assert_near(gained_j / (FLYWHEEL_KG * GRAVITY_MPS2 * 2.0 * robot.imbalance_m), 1.0, 0.01);
        trial_end(&t);
    }
}

static void an_unbalanced_flywheel_shakes_the_chassis_once_a_turn(void **state) {
    (void)state;
    unicycle_robot robot = clamped_robot();
    robot.imbalance_m = 0.5e-3;
    robot.wheels[UNICYCLE_REACTION].no_load_speed_radps = 100.0;
    trial t = trial_on(&robot, HAND);
    kick_flywheel(&t, 1.0, 3.0);
    unicycle_world_release(t.world);
    double low = INFINITY;
    double high = -INFINITY;
    for (int ms = 0; ms < 70; ms++) {
        trial_run(&t, 0.001);
        low = fmin(low, t.truth->rate_radps[UNICYCLE_ROLL]);
        high = fmax(high, t.truth->rate_radps[UNICYCLE_ROLL]);
    }
    const double torque_nm = FLYWHEEL_KG * robot.imbalance_m * 100.0 * 100.0 * HUB_HEIGHT_M;
    assert_near(0.5 * (high - low) / (torque_nm / CHASSIS_KGM2 / 100.0), 1.0, 0.01);
    trial_end(&t);
}

enum {
    SAMPLES = 100
};

/* The roll rate of a free robot in each millisecond after its flywheel is reversed at speed. */
static void record_roll_rate(const unicycle_robot *robot, mover m, double radps[SAMPLES]) {
    trial t =
        trial_start(robot, m == MUJOCO ? UNICYCLE_PHYSICS_MUJOCO : UNICYCLE_PHYSICS_BUILTIN, 1);
    kick_flywheel(&t, 1.0, 0.2);
    unicycle_world_release(t.world);
    trial_drive(&t, -0.5, 0.0);
    for (size_t i = 0; i < SAMPLES; i++) {
        trial_run(&t, 0.001);
        radps[i] = t.truth->rate_radps[UNICYCLE_ROLL];
    }
    trial_end(&t);
}

/* How far the physics differ in what a flaw does to a light robot, as a share of that effect. */
static double disagreement(double mast_hz, double imbalance_m) {
    unicycle_robot robot = clamped_robot();
    robot.imus[0].low_pass_hz = 5000.0; /* for steps so short that only the equations differ */
    robot.chassis_mass_kg = 0.9;
    robot.chassis_above_axle_m = 0.02;
    robot.chassis_inertia_kgm2[0] = robot.chassis_inertia_kgm2[1] = robot.chassis_inertia_kgm2[2] =
        6e-3;
    double ideal[2][SAMPLES];
    double flawed[2][SAMPLES];
    record_roll_rate(&robot, BUILTIN, ideal[0]);
    record_roll_rate(&robot, MUJOCO, ideal[1]);
    robot.mast_hz = mast_hz;
    robot.imbalance_m = imbalance_m;
    record_roll_rate(&robot, BUILTIN, flawed[0]);
    record_roll_rate(&robot, MUJOCO, flawed[1]);
    double effect = 0.0;
    double difference = 0.0;
    for (size_t i = 0; i < SAMPLES; i++) {
        effect = hypot(effect, flawed[1][i] - ideal[1][i]);
        difference = hypot(difference, flawed[1][i] - ideal[1][i] - (flawed[0][i] - ideal[0][i]));
    }
    print_message("mast %g Hz, imbalance %g m: the physics differ by %.1f%% of the effect\n",
                  mast_hz, imbalance_m, 100.0 * difference / effect);
    return difference / effect;
}

static void both_physics_bend_and_shake_a_free_robot_alike(void **state) {
    (void)state;
    if (mujoco_is_missing()) {
        skip();
    }
    assert_between(disagreement(0.0, 0.002), 0.0, 0.01);
    assert_between(disagreement(30.0, 0.0), 0.0, 0.01);
    assert_between(disagreement(15.0, 0.002), 0.0, 0.01);
}

/* The lean at which the robot does not start to fall, from how it starts to at two others. */
static double balance_point_rad(const unicycle_robot *robot, uint64_t seed, const char *fault,
                                size_t axis) {
    double rates[2];
    for (size_t i = 0; i < 2; i++) {
        trial t = trial_start(robot, UNICYCLE_PHYSICS_BUILTIN, seed);
        if (fault) {
            trial_fault(&t, fault);
        }
        const double lean_rad = i ? 0.01 : -0.01;
        trial_let_go_at(&t, axis == UNICYCLE_ROLL ? lean_rad : 0.0,
                        axis == UNICYCLE_PITCH ? lean_rad : 0.0);
        trial_run(&t, 0.01);
        rates[i] = t.truth->rate_radps[axis];
        trial_end(&t);
    }
    return 0.01 * (rates[0] + rates[1]) / (rates[0] - rates[1]);
}

static void each_seed_draws_a_balance_point_and_a_fault_adds_to_it(void **state) {
    (void)state;
    unicycle_robot robot = clamped_robot();
    robot.chassis_above_axle_m = 0.1;
    robot.balance_error_rad = DEGREE;
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (uint64_t seed = 1; seed <= 100; seed++) {
            const double point_deg = balance_point_rad(&robot, seed, NULL, axis) / DEGREE;
            const double moved_deg = balance_point_rad(&robot, seed, "com-offset=1", axis) / DEGREE;
            assert_near(fabs(moved_deg - point_deg), 1.0, 0.01);
            low = fmin(low, point_deg);
            high = fmax(high, point_deg);
        }
        assert_between(low, -1.01, -0.9);
        assert_between(high, 0.9, 1.01);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mast_rings_at_its_frequency_with_3_percent_damping),
        cmocka_unit_test(an_unbalanced_flywheel_gains_the_energy_of_its_drop),
        cmocka_unit_test(an_unbalanced_flywheel_shakes_the_chassis_once_a_turn),
        cmocka_unit_test(both_physics_bend_and_shake_a_free_robot_alike),
        cmocka_unit_test(each_seed_draws_a_balance_point_and_a_fault_adds_to_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
