/* The release firmware on the emulated board, with the test as the person beside the robot. */
#ifndef TESTS_BOARD_BOARD_FIXTURE_H
#define TESTS_BOARD_BOARD_FIXTURE_H

#include "check.h"
#include "host/host_fixture.h"
#include "log/columns.h"
#include "parts/board.h"
#include "parts/terminal.h"

enum {
    BOARD_FIXTURE_MAX_ROWS = 1024,
    BOARD_FIXTURE_MAX_HEARD = 8192
};

typedef struct board_fixture {
    unicycle_world *world;
    board board;
    terminal terminal;

    /* Since stand_clear(), as far as they fit. */
    char heard[BOARD_FIXTURE_MAX_HEARD]; /* the console's lines, each with a line feed */
    bool reply_ended;
    log_row rows[BOARD_FIXTURE_MAX_ROWS]; /* telemetry */
    size_t row_count;
    size_t torn_lines;
    bool motors_ran;
} board_fixture;

/* The nucleo robot, held upright, with the log switch on. The power comes on at the first run. */
board_fixture *board_fixture_open(uint64_t seed);
/* The same, with another of the images that CMakeLists.txt builds. */
board_fixture *board_fixture_open_build(const char *build, uint64_t seed);
/* The same, with the robot and the image of a variant of other_parts.py. */
board_fixture *board_fixture_open_variant(const char *name, const board_wiring *wiring,
                                          uint64_t seed);
void board_fixture_close(board_fixture *self);

/* A CMocka test whose state is a board_fixture. */
#define board_fixture_test(test)                                                                   \
    cmocka_unit_test_setup_teardown(test, board_fixture_set_up, board_fixture_tear_down)
int board_fixture_set_up(void **state);
int board_fixture_tear_down(void **state);

/* Fails the test on a violation or a warning. */
void board_fixture_run(board_fixture *self, double seconds);
void board_fixture_clear(board_fixture *self);

/* Of the board or of the world. */
void board_fixture_fault(board_fixture *self, const char *fault);

/* Sets the run switch and presses the button. */
void board_fixture_press(board_fixture *self);

/* Holds the robot upright until it has calibrated, arms it and lets it balance for a moment. */
void board_fixture_balance(board_fixture *self);

/* Whether the robot is armed, and within half the safety angle of upright. */
bool board_fixture_is_balancing(const board_fixture *self);

/* Clears, and types a line. */
void board_fixture_type(board_fixture *self, const char *line);

/* Runs until `text` has been heard, or with null until the reply ends. Returns all that was. */
const char *board_fixture_await(board_fixture *self, const char *text);

/* Types a line and returns the whole reply. */
const char *board_fixture_ask(board_fixture *self, const char *line);

/* The number that `status` gives after `name`. */
double board_fixture_status(board_fixture *self, const char *name);

/* Fails if a tick has overrun, was missed or came 5% of a period off, or the chip has reset. */
void assert_ticks_undisturbed(const board_fixture *self);

#endif
