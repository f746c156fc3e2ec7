/* The whole library on a robot that needs no simulator, so that it fits the smallest processors:
 * its roll is a linear reaction-wheel pendulum, and its pitch is held upright. */
#include "check.h"

#include <math.h>
#include <string.h>
#include <unicycle/unicycle.h>

#define PERIOD_S 0.01f
#define PERIOD_US 10000u
#define COUNTS_PER_TURN 200000u /* more than 16 bits */
#define HEIGHT_M 0.05f          /* of the axle, where the IMU is */
#define RECORD_BYTES 1024

/* The pendulum: 1 kg at 0.1 m, and a motor of 0.6 Nm and 50 rad/s. */
#define BODY_KGM2 0.02f
#define WHEEL_KGM2 1e-3f

static struct {
    uint64_t now_us;
    uint64_t seed;
    bool held, button;
    float roll_rad, rate_radps, acceleration_radps2, wheel_rad, wheel_radps;
    unicycle_outputs outputs;
    const char *typed;
    char heard[UNICYCLE_LINK_LINE_BYTES + 1]; /* the last line */
    uint8_t record[RECORD_BYTES];             /* in both slots, since it is saved only once */
} robot;

static unicycle_loop *loop;
static const unicycle_state *state;

static uint64_t now_us(void *context) {
    (void)context;
    return robot.now_us;
}

static bool wait_tick(void *context) {
    (void)context;
    const float step_s = PERIOD_S / 2;
    for (int step = 0; step < 2 && !robot.held; step++) {
        const float torque_nm =
            0.6f * (robot.outputs.duty[UNICYCLE_REACTION] - 0.02f * robot.wheel_radps);
        robot.acceleration_radps2 = (0.981f * robot.roll_rad - torque_nm) / BODY_KGM2;
        const float wheel_radps2 = torque_nm / WHEEL_KGM2 - robot.acceleration_radps2;
        robot.roll_rad += step_s * (robot.rate_radps + 0.5f * step_s * robot.acceleration_radps2);
        robot.wheel_rad += step_s * (robot.wheel_radps + 0.5f * step_s * wheel_radps2);
        robot.rate_radps += step_s * robot.acceleration_radps2;
        robot.wheel_radps += step_s * wheel_radps2;
    }
    robot.now_us += PERIOD_US;
    return true;
}

static void read_inputs(void *context, unicycle_inputs *inputs) {
    (void)context;
    const float noise = random_between(&robot.seed, -0.002f, 0.002f);
    const float sideways_mps2 = 9.81f * robot.roll_rad - HEIGHT_M * robot.acceleration_radps2;
    *inputs =
        (unicycle_inputs){.time_us = robot.now_us, .run_switch = true, .button = robot.button};
    inputs->imus[0] = (unicycle_imu_sample){
        .time_us = robot.now_us,
        .accel_mps2 = {0.0f, sideways_mps2, 9.81f + noise},
        .gyro_radps = {robot.rate_radps + 0.05f + noise, 0.0f, 0.0f},
    };
    inputs->encoders[UNICYCLE_REACTION] =
        (uint16_t)lroundf(robot.wheel_rad / 6.2831853f * (float)COUNTS_PER_TURN);
    inputs->log_switch = robot.typed == NULL;
}

static void write_outputs(void *context, const unicycle_outputs *outputs) {
    (void)context;
    robot.outputs = *outputs;
}

static size_t link_read(void *context, char *bytes, size_t capacity) {
    (void)context;
    size_t count = 0;
    while (robot.typed != NULL && *robot.typed != '\0' && count < capacity) {
        bytes[count++] = *robot.typed++;
    }
    return count;
}

static bool link_write(void *context, const char *bytes, size_t count) {
    (void)context;
    memcpy(robot.heard, bytes, count);
    robot.heard[count] = '\0';
    return true;
}

static bool storage_read(void *context, unsigned slot, size_t offset, void *bytes, size_t count) {
    (void)context;
    (void)slot;
    assert_true(offset + count <= RECORD_BYTES);
    memcpy(bytes, robot.record + offset, count);
    return true;
}

static bool storage_erase(void *context, unsigned slot) {
    (void)context;
    (void)slot;
    memset(robot.record, 0xFF, RECORD_BYTES);
    return true;
}

static bool storage_write(void *context, unsigned slot, size_t offset, const void *bytes,
                          size_t count) {
    (void)context;
    (void)slot;
    assert_true(offset + count <= RECORD_BYTES);
    memcpy(robot.record + offset, bytes, count);
    return true;
}

/* The pendulum's dynamics, and a gain that puts its poles near -7, -10 and -20. */
#define POLICY                                                                                     \
    {                                                                                              \
        .gain = {-15.3f, -2.23f, -0.0676f}, .dynamics = {                                          \
            {49.05f, 0, 0.6f, -30},                                                                \
            {-49.05f, 0, -12.6f, 630}                                                              \
        }                                                                                          \
    }

/* A constant, as in a firmware, so that the other learners need not be linked. */
static const float weights[] = {1.0f};
static const unicycle_config config = {
    .period_s = PERIOD_S,
    .wheel_radius_m = HEIGHT_M,
    .wheels = {{COUNTS_PER_TURN, 50.0f, UNICYCLE_DRIVE_BRAKE},
               {COUNTS_PER_TURN, 50.0f, UNICYCLE_DRIVE_BRAKE}},
    .imu_count = 1,
    .mounts = {{.rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}},
    .accel_weights = weights,
    .settings = {.imus = {{.accel_scale = {1, 1, 1}}},
                 .tuning = {.probe_duty = 0.3f,
                            .duty_limit = {1, 1},
                            .learning_duty_limit = {1, 1},
                            .safety_angle_rad = 0.2f},
                 .policy = {.axes = {POLICY, POLICY}}},
};

static void boot(void) {
    static const unicycle_hal hal = {NULL,          now_us,       wait_tick,  read_inputs,
                                     write_outputs, link_read,    link_write, storage_read,
                                     storage_erase, storage_write};
    static unicycle_cell
        memory[UNICYCLE_LOOP_CELLS(1, UNICYCLE_LAYOUT_AXES, UNICYCLE_CRITIC_TRANSITION)];
    assert_int_equal(unicycle_loop_init(&loop, memory, COUNT_OF(memory), &config, &hal),
                     UNICYCLE_OK);
    state = unicycle_controller_state(unicycle_loop_controller(loop));
}

static void run(int ticks) {
    while (ticks-- > 0) {
        assert_true(unicycle_loop_tick(loop));
    }
}

/* Returns the first line of the reply. */
static const char *ask(const char *line) {
    robot.typed = line;
    robot.heard[0] = '\0';
    for (int tick = 0; tick < 5 && robot.heard[0] == '\0'; tick++) {
        run(1);
    }
    return robot.heard;
}

/* The tests follow one another, as a session with a robot does. */

static void it_calibrates_and_arms_as_the_clock_passes_32_bits(void **unused) {
    (void)unused;
    robot.now_us = UINT64_C(4294000000);
    robot.held = true;
    robot.roll_rad = 0.05f;
    robot.typed = "";
    boot();
    run(130);
    assert_int_equal(state->blockers, 0);
    assert_near(state->estimate.angle_rad[UNICYCLE_ROLL], 0.05, 0.002);
    robot.button = true;
    robot.held = false;
    run(1);
    assert_true(robot.outputs.motors_on);
}

static void it_catches_a_lean_and_counts_the_wheel(void **unused) {
    (void)unused;
    run(150);
    assert_true(state->armed);
    assert_near(robot.roll_rad, 0.0, 0.01);
    assert_true(state->estimate.wheel_counts[UNICYCLE_REACTION] > UINT16_MAX);
    assert_near((float)state->estimate.wheel_counts[UNICYCLE_REACTION],
                robot.wheel_rad / 6.2831853f * (float)COUNTS_PER_TURN, 1.0);
}

static void telemetry_tells_the_time_and_the_state(void **unused) {
    (void)unused;
    robot.typed = NULL;
    run(1);
    assert_contains(robot.heard, "active: 1.0, ");
    assert_contains(robot.heard, ", time: 4296.82, dt: 0.01, ");
}

static void it_learns_and_stays_up(void **unused) {
    (void)unused;
    assert_string_equal(ask("set learn 1\n"), "ok\r\n");
    run(150);
    assert_true(state->armed);
    assert_true(state->progress.policy_updates > 0);
    assert_near(robot.roll_rad, 0.0, 0.05);
}

static void stop_works_after_noise(void **unused) {
    (void)unused;
    assert_string_equal(ask("\xf8goto 1stop\n"), "ok\r\n");
    assert_false(robot.outputs.motors_on);
    assert_int_equal(state->disarm_reason, UNICYCLE_DISARM_STOP);
}

static void settings_are_saved_in_the_common_format_and_load(void **unused) {
    (void)unused;
    robot.held = true;
    assert_string_equal(ask("set episode_limit_s 1.5e5\n"), "ok\r\n");
    assert_string_equal(ask("save\n"), "ok\r\n");
    assert_memory_equal(robot.record, "UNIC\1\0\0\0\1\0\0\0", 12);
    assert_memory_equal(robot.record + 16, "\1\0\0\0\x10\x27\0\0\x40\x0D\3\0",
                        12); /* 1, 10000, 200000 */
    boot();
    assert_string_equal(ask("get episode_limit_s\n"), "# episode_limit_s 150000.0\r\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_calibrates_and_arms_as_the_clock_passes_32_bits),
        cmocka_unit_test(it_catches_a_lean_and_counts_the_wheel),
        cmocka_unit_test(telemetry_tells_the_time_and_the_state),
        cmocka_unit_test(it_learns_and_stays_up),
        cmocka_unit_test(stop_works_after_noise),
        cmocka_unit_test(settings_are_saved_in_the_common_format_and_load),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
