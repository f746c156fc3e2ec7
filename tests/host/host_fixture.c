#include "host_fixture.h"

#include "check.h"
#include "support/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LINK_BUFFER_BYTES 600.0
#define HEARD_BYTES (1 << 21)
#define PATIENCE_US 90000000u

static host_fixture *called(void *context, char call) {
    host_fixture *bench = context;
    const size_t count = strlen(bench->calls);
    if ((count == 0 || bench->calls[count - 1] != call) && count + 1 < sizeof bench->calls) {
        bench->calls[count] = call;
    }
    return bench;
}

static uint64_t now_us(void *context) {
    const host_fixture *bench = context;
    return bench->clock_origin_us + bench->now_us;
}

static bool wait_tick(void *context) {
    host_fixture *bench = context;
    const uint64_t period_us = unicycle_microseconds(bench->robot.period_s);
    bench->now_us += period_us - bench->now_us % period_us;
    unicycle_world_advance(bench->world, bench->now_us);
    const double sent = bench->link_bytes_per_s * bench->robot.period_s;
    bench->link_backlog = fmax(bench->link_backlog - sent, 0.0);
    memset(bench->calls, 0, sizeof bench->calls);
    return !bench->ended;
}

static void read_inputs(void *context, unicycle_inputs *inputs) {
    host_fixture *bench = called(context, 'r');
    unicycle_world_read(bench->world, inputs);
    inputs->time_us += bench->clock_origin_us;
    for (size_t imu = 0; imu < bench->robot.imu_count; imu++) {
        inputs->imus[imu].time_us += inputs->imus[imu].time_us > 0 ? bench->clock_origin_us : 0;
    }
    inputs->run_switch = bench->run_switch;
    inputs->log_switch = bench->log_switch;
    inputs->button = bench->button;
    if (bench->tamper != NULL) {
        bench->tamper(inputs);
    }
    bench->inputs = *inputs;
}

static void write_outputs(void *context, const unicycle_outputs *outputs) {
    host_fixture *bench = called(context, 'w');
    bench->outputs = *outputs;
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        unicycle_world_drive(bench->world, wheel, outputs->duty[wheel], outputs->motors_on);
        bench->peak_duty = fmaxf(bench->peak_duty, fabsf(outputs->duty[wheel]));
    }
}

static size_t link_read(void *context, char *bytes, size_t capacity) {
    host_fixture *bench = called(context, 'l');
    const size_t count = bench->typed_count < capacity ? bench->typed_count : capacity;
    memcpy(bytes, bench->typed, count);
    bench->typed_count -= count;
    memmove(bench->typed, bench->typed + count, bench->typed_count);
    return count;
}

/* Every test thus checks that each write is one whole line of text. */
static bool link_write(void *context, const char *bytes, size_t count) {
    host_fixture *bench = called(context, 'l');
    assert_in_range(count, 3, 512);
    assert_memory_equal(bytes + count - 2, "\r\n", 2);
    for (size_t i = 0; i < count - 2; i++) {
        assert_in_range(bytes[i], ' ', '~');
    }
    bench->now_us += bench->link_write_us;
    if (bench->link_bytes_per_s <= 0.0 || bench->link_backlog + (double)count > LINK_BUFFER_BYTES) {
        return false;
    }
    bench->link_backlog += (double)count;
    assert_true(bench->heard_count + count < HEARD_BYTES);
    memcpy(bench->heard + bench->heard_count, bytes, count);
    bench->heard_count += count;
    bench->heard[bench->heard_count] = '\0';
    return true;
}

static bool storage_read(void *context, unsigned slot, size_t offset, void *bytes, size_t count) {
    const host_fixture *bench = called(context, 's');
    assert_true(unicycle_flash_read(&bench->flash, slot, offset, bytes, count));
    return !bench->unreadable[slot];
}

/* True if the power fails during this erase or write. */
static bool power_fails(host_fixture *bench) {
    assert_false(bench->outputs.motors_on);
    bench->power_cut = bench->flash_steps_left == 0;
    bench->flash_steps_left -= bench->flash_steps_left > 0;
    return bench->power_cut;
}

static bool storage_erase(void *context, unsigned slot) {
    host_fixture *bench = called(context, 's');
    if (power_fails(bench)) {
        memset(bench->flash.bytes + slot * UNICYCLE_STORAGE_SLOT_BYTES + 100, 0xFF, 100);
        return false;
    }
    bench->now_us += 400000;
    return unicycle_flash_erase(&bench->flash, slot);
}

static bool storage_write(void *context, unsigned slot, size_t offset, const void *bytes,
                          size_t count) {
    host_fixture *bench = called(context, 's');
    if (bench->power_cut) {
        return false;
    }
    assert_true(unicycle_flash_write(&bench->flash, slot, offset, bytes, count));
    if (power_fails(bench) || bench->stuck_bit) {
        bench->flash.bytes[slot * UNICYCLE_STORAGE_SLOT_BYTES + offset + count - 1] |= 0x5A;
    }
    return !bench->power_cut;
}

host_fixture *host_fixture_open(const char *robot_name, uint64_t seed) {
    const unicycle_robot robot = example_robot_named(robot_name);
    return host_fixture_open_robot(&robot, seed);
}

host_fixture *host_fixture_open_robot(const unicycle_robot *robot, uint64_t seed) {
    host_fixture *bench = test_calloc(1, sizeof *bench);
    bench->robot = *robot;
    unicycle_error error;
    if (!unicycle_robot_designed_config(&bench->robot, &bench->config, &error)) {
        fail_msg("%s", error.text);
    }
    bench->world = unicycle_world_create(&bench->robot, UNICYCLE_PHYSICS_BUILTIN, seed, &error);
    assert_non_null(bench->world);
    bench->hal = (unicycle_hal){bench,     now_us,     wait_tick,    read_inputs,   write_outputs,
                                link_read, link_write, storage_read, storage_erase, storage_write};
    bench->heard = test_malloc(HEARD_BYTES);
    bench->link_bytes_per_s = 11520.0;
    unicycle_flash_init(&bench->flash);
    host_fixture_boot(bench);
    return bench;
}

void host_fixture_close(host_fixture *bench) {
    unicycle_world_destroy(bench->world);
    test_free(bench->memory);
    test_free(bench->heard);
    test_free(bench);
}

int host_fixture_set_up(void **state) {
    *state = host_fixture_open("nucleo", 1);
    return 0;
}

int host_fixture_tear_down(void **state) {
    host_fixture_close(*state);
    return 0;
}

void host_fixture_boot(host_fixture *bench) {
    const unicycle_config *config = &bench->config;
    const size_t cells = UNICYCLE_LOOP_CELLS(config->imu_count, config->layout, config->critic);
    test_free(bench->memory);
    bench->memory = test_malloc(cells * sizeof(unicycle_cell));
    bench->flash_steps_left = HOST_FIXTURE_NEVER;
    bench->power_cut = false;
    host_fixture_clear(bench);
    assert_int_equal(unicycle_loop_init(&bench->loop, bench->memory, cells, config, &bench->hal),
                     UNICYCLE_OK);
    bench->controller = unicycle_loop_controller(bench->loop);
    bench->state = unicycle_controller_state(bench->controller);
}

void host_fixture_tick(host_fixture *bench) {
    assert_true(unicycle_loop_tick(bench->loop));
}

void host_fixture_run(host_fixture *bench, double seconds) {
    for (long left = lround(seconds / bench->robot.period_s); left > 0; left--) {
        host_fixture_tick(bench);
    }
}

void host_fixture_fault(host_fixture *bench, const char *fault) {
    unicycle_error error;
    if (!unicycle_world_fault(bench->world, fault, &error)) {
        fail_msg("%s", error.text);
    }
}

void host_fixture_press(host_fixture *bench) {
    bench->run_switch = true;
    host_fixture_tick(bench);
    bench->button = true;
    host_fixture_tick(bench);
    bench->button = false;
}

void host_fixture_stand(host_fixture *bench) {
    host_fixture_run(bench, 2.5);
    host_fixture_press(bench);
    assert_true(bench->state->armed);
    unicycle_world_release(bench->world);
    host_fixture_run(bench, 0.5);
}

void host_fixture_type_bytes(host_fixture *bench, const char *bytes, size_t count) {
    assert_true(bench->typed_count + count <= sizeof bench->typed);
    memcpy(bench->typed + bench->typed_count, bytes, count);
    bench->typed_count += count;
}

void host_fixture_type(host_fixture *bench, const char *text) {
    host_fixture_type_bytes(bench, text, strlen(text));
}

void host_fixture_clear(host_fixture *bench) {
    bench->heard_count = 0;
    bench->heard[0] = '\0';
}

size_t host_fixture_count(const host_fixture *bench, const char *start) {
    size_t count = 0;
    for (const char *line = bench->heard; *line != '\0'; line = strchr(line, '\n') + 1) {
        count += strncmp(line, start, strlen(start)) == 0;
    }
    return count;
}

static bool reply_has_ended(const host_fixture *bench) {
    return host_fixture_count(bench, "ok") + host_fixture_count(bench, "error: ") > 0;
}

static void await_line(host_fixture *bench) {
    const uint64_t limit_us = bench->now_us + PATIENCE_US;
    for (const size_t before = bench->heard_count; bench->heard_count == before;) {
        assert_true(bench->now_us < limit_us);
        host_fixture_tick(bench);
    }
}

void host_fixture_await(host_fixture *bench, const char *start) {
    while (host_fixture_count(bench, start) == 0) {
        if (reply_has_ended(bench)) {
            fail_msg("no '%s' in:\n%s", start, bench->heard);
        }
        await_line(bench);
    }
}

const char *host_fixture_finish(host_fixture *bench) {
    const uint64_t limit_us = bench->now_us + PATIENCE_US;
    while (!reply_has_ended(bench)) {
        assert_true(bench->now_us < limit_us);
        await_line(bench);
    }
    return bench->heard;
}

const char *host_fixture_ask(host_fixture *bench, const char *line) {
    host_fixture_clear(bench);
    host_fixture_type(bench, line);
    host_fixture_type(bench, "\n");
    return host_fixture_finish(bench);
}

double number_after(const char *text, const char *label) {
    assert_contains(text, label);
    const char *start = strstr(text, label) + strlen(label);
    char *end = NULL;
    const double number = strtod(start, &end);
    assert_true(end > start);
    return number;
}
