/* Reads any bytes as a robot file. One that is accepted is written back, designed and simulated. */
#include "fuzz.h"
#include "invariants.h"
#include "robot/assess.h"
#include "world/world.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TICKS = 20
};

static char *text_of(const unicycle_robot *robot, size_t *size) {
    char *text = NULL;
    FILE *stream = open_memstream(&text, size);
    unicycle_robot_write(stream, robot);
    assert_int_equal(fclose(stream), 0);
    return text;
}

static void assert_reads_back(const unicycle_robot *robot) {
    size_t size = 0;
    char *text = text_of(robot, &size);
    unicycle_robot again;
    unicycle_error error;
    if (!unicycle_robot_read(fuzz_file((const uint8_t *)text, size), &again, &error)) {
        fail_msg("%s in:\n%s", error.text, text);
    }
    free(text);
    assert_string_equal(again.name, robot->name);
    assert_int_equal(again.imu_count, robot->imu_count);
    for (size_t imu = 0; imu < robot->imu_count; imu++) {
        for (size_t i = 0; i < 9; i++) {
            assert_near(again.imus[imu].rotation[i / 3][i % 3],
                        robot->imus[imu].rotation[i / 3][i % 3], 1e-6);
        }
    }
}

static void assert_is_finite(const unicycle_truth *truth) {
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        assert_true(isfinite(truth->angle_rad[axis]) && isfinite(truth->rate_radps[axis]));
        assert_true(isfinite(truth->wheel_speed_radps[axis]));
    }
}

/* There is no time to calibrate and arm, so the motors get full duty from here. */
static void simulate(const unicycle_robot *robot, const unicycle_config *config) {
    static unicycle_cell memory[UNICYCLE_CONTROLLER_CELLS(
        UNICYCLE_MAX_IMUS, UNICYCLE_LAYOUT_PUBLISHED, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE)];
    unicycle_controller *controller = NULL;
    assert_int_equal(unicycle_controller_init(&controller, memory, COUNT_OF(memory), config),
                     UNICYCLE_OK);
    unicycle_error error = {""};
    unicycle_world *world = unicycle_world_create(robot, UNICYCLE_PHYSICS_BUILTIN, 1, &error);
    if (world == NULL) {
        assert_non_null(strstr(error.text, "simulat")); /* it is past a stated limit */
        return;
    }
    unicycle_world_release(world);
    unicycle_inputs inputs = {0};
    for (uint64_t tick = 1; tick <= TICKS; tick++) {
        unicycle_world_drive(world, tick % UNICYCLE_AXES, tick < TICKS / 2 ? 1.0 : -1.0, true);
        unicycle_world_advance(world, tick * (uint64_t)llround(1e6 * robot->period_s));
        assert_is_finite(unicycle_world_truth(world));
        unicycle_world_read(world, &inputs);
        unicycle_outputs outputs;
        unicycle_controller_step(controller, &inputs, &outputs);
        assert_invariants_hold(controller, &inputs, &outputs);
    }
    unicycle_world_destroy(world);
}

/* Returns the designed config, or the plain one for a robot that cannot work. */
static unicycle_config design(const unicycle_robot *robot) {
    unicycle_config config = unicycle_robot_config(robot);
    unicycle_assessment assessment;
    unicycle_error error;
    if (unicycle_robot_assess(robot, &assessment, &error) && assessment.can_work) {
        for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
            assert_between(assessment.axes[axis].lean_rad, 0.0, 1.5708);
            assert_true(assessment.axes[axis].delay_margin_s >= 0.0);
        }
        if (!unicycle_robot_designed_config(robot, &config, &error)) {
            assert_non_null(strstr(error.text, "too large"));
        }
    }
    return config;
}

/* Changed bytes seldom leave a valid file, so half of the mutations give a key another number. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed) {
    uint64_t random = seed;
    const size_t from = (size_t)random_between(&random, 0.0f, (float)size);
    uint8_t *old = from < size ? memchr(data + from, '=', size - from) : NULL;
    uint8_t *rest = old != NULL ? memchr(old, '\n', (size_t)(data + size - old)) : NULL;
    char number[16];
    if (seed % 2 == 0 || rest == NULL || size + sizeof number > max_size) {
        return LLVMFuzzerMutate(data, size, max_size);
    }
    const double value = pow(10.0, 3.0 * random_normal(&random) - 1.0);
    const size_t length = (size_t)snprintf(number, sizeof number, "= %.3g", value);
    memmove(old + length, rest, (size_t)(data + size - rest));
    memcpy(old, number, length);
    return size + length - (size_t)(rest - old);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = fuzz_file(data, size);
    unicycle_robot robot;
    unicycle_error error;
    if (!unicycle_robot_read(path, &robot, &error)) {
        assert_names_file(&error, path);
        return 0;
    }
    assert_reads_back(&robot);
    const unicycle_config config = design(&robot);
    simulate(&robot, &config);
    return 0;
}
