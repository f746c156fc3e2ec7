#include "board_fixture.h"

#include "log/telemetry_line.h"
#include "parts/faults.h"
#include "parts/firmware.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define REPLY_PATIENCE_NS (40 * SECOND)

static void on_line(void *reader, const char *text) {
    board_fixture *self = reader;
    log_row row;
    unicycle_error cause;
    const telemetry_kind kind = telemetry_parse_line(text, true, &row, &cause);
    if (kind == TELEMETRY_REPLY) {
        const size_t used = strlen(self->heard);
        snprintf(self->heard + used, sizeof self->heard - used, "%s\n", text);
        self->reply_ended = self->reply_ended || terminal_ends_reply(text);
    } else if (kind != TELEMETRY_ROW) {
        self->torn_lines++;
    } else if (self->row_count < BOARD_FIXTURE_MAX_ROWS) {
        self->rows[self->row_count++] = row;
    }
}

static void require(bool ok, const unicycle_error *error) {
    if (!ok) {
        fail_msg("%s", error->text);
    }
}

static void program(chip *mcu, const char *build) {
    char path[1024];
    snprintf(path, sizeof path, "%s/tests/board/%s/balance.elf", getenv("UNICYCLE_BUILD_DIR"),
             build);
    firmware image;
    unicycle_error error;
    require(firmware_read(&image, path, &error), &error);
    firmware_program(&image, mcu->flash);
    firmware_free(&image);
}

board_fixture *board_fixture_open(uint64_t seed) {
    return board_fixture_open_build("release", seed);
}

static board_fixture *open_robot(const unicycle_robot *robot, const board_wiring *wiring,
                                 const char *build, uint64_t seed) {
    unicycle_error error;
    board_fixture *self = test_calloc(1, sizeof *self);
    self->world = unicycle_world_create(robot, UNICYCLE_PHYSICS_BUILTIN, seed, &error);
    require(self->world != NULL && board_open(&self->board, self->world, wiring, &error), &error);
    program(self->board.chip, build);
    self->board.chip->strict = true;
    self->terminal = (terminal){.line = &self->board.wifi, .received = on_line, .reader = self};
    terminal_connect(&self->terminal);
    board_set_panel(&self->board, (panel){.log_switch = true});
    return self;
}

board_fixture *board_fixture_open_build(const char *build, uint64_t seed) {
    const unicycle_robot robot = example_robot(NUCLEO);
    return open_robot(&robot, &(board_wiring){0}, build, seed);
}

board_fixture *board_fixture_open_variant(const char *name, const board_wiring *wiring,
                                          uint64_t seed) {
    char path[1024];
    snprintf(path, sizeof path, "%s/tests/board/%s/robot.ini", getenv("UNICYCLE_BUILD_DIR"), name);
    unicycle_robot robot;
    unicycle_error error;
    require(unicycle_robot_read(path, &robot, &error), &error);
    return open_robot(&robot, wiring, name, seed);
}

void board_fixture_close(board_fixture *self) {
    board_close(&self->board);
    unicycle_world_destroy(self->world);
    test_free(self);
}

int board_fixture_set_up(void **state) {
    *state = board_fixture_open(1);
    return 0;
}

int board_fixture_tear_down(void **state) {
    board_fixture_close(*state);
    return 0;
}

void board_fixture_run(board_fixture *self, double seconds) {
    board *robot = &self->board;
    const uint64_t start_ns = board_now_ns(robot);
    for (long ms = 1; ms <= lround(seconds * 1e3); ms++) {
        require(board_run(robot, start_ns + (uint64_t)ms * MILLISECOND),
                &robot->chip->violation.what);
        self->motors_ran = self->motors_ran || robot->outputs.motors_on;
    }
}

void board_fixture_clear(board_fixture *self) {
    self->heard[0] = '\0';
    self->reply_ended = self->motors_ran = false;
    self->row_count = self->torn_lines = 0;
}

void board_fixture_fault(board_fixture *self, const char *fault) {
    unicycle_error error;
    if (board_fault_is_known(fault)) {
        require(board_fault_check(fault, &error), &error);
        board_fault(&self->board, fault);
    } else {
        require(unicycle_world_fault(self->world, fault, &error), &error);
        analyser_note_fault(&self->board.analyser);
    }
}

void board_fixture_press(board_fixture *self) {
    for (int step = 0; step < 3; step++) {
        board_set_panel(&self->board, (panel){true, true, step == 1});
        board_fixture_run(self, 0.06);
    }
}

void board_fixture_balance(board_fixture *self) {
    unicycle_world_hold(self->world, 0.0, 0.0, false, 0.0);
    unicycle_world_stop_wheels(self->world);
    board_fixture_run(self, 2.0);
    board_set_panel(&self->board, (panel){true, true, true});
    for (int ms = 0; ms < 100 && self->board.outputs.led; ms++) {
        board_fixture_run(self, 0.001);
    }
    board_set_panel(&self->board, (panel){true, true, false});
    unicycle_world_release(self->world);
    board_fixture_run(self, 0.5);
    assert_true(board_fixture_is_balancing(self));
}

bool board_fixture_is_balancing(const board_fixture *self) {
    const double *angle_rad = unicycle_world_truth(self->world)->angle_rad;
    return !self->board.outputs.led &&
           hypot(angle_rad[0], angle_rad[1]) <
               0.5 * unicycle_world_robot(self->world)->safety_angle_rad;
}

void board_fixture_type(board_fixture *self, const char *line) {
    board_fixture_clear(self);
    assert_true(terminal_type(&self->terminal, line));
}

const char *board_fixture_await(board_fixture *self, const char *text) {
    const uint64_t end_ns = board_now_ns(&self->board) + REPLY_PATIENCE_NS;
    while (!self->reply_ended && (text == NULL || strstr(self->heard, text) == NULL)) {
        assert_true(board_now_ns(&self->board) < end_ns);
        board_fixture_run(self, 0.002);
    }
    return self->heard;
}

const char *board_fixture_ask(board_fixture *self, const char *line) {
    board_fixture_type(self, line);
    return board_fixture_await(self, NULL);
}

double board_fixture_status(board_fixture *self, const char *name) {
    return number_after(board_fixture_ask(self, "status"), name);
}

void assert_ticks_undisturbed(const board_fixture *self) {
    const analyser *seen = &self->board.analyser;
    assert_int_equal(seen->overruns, 0);
    assert_int_equal(seen->missed_ticks, 0);
    assert_int_equal(seen->resets, 0);
    assert_between(statistic_worst(&seen->jitter_us), 0.0, 250.0);
}
