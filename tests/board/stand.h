/* The release firmware on the emulated board, with the test as the person beside the robot. */
#ifndef TESTS_BOARD_STAND_H
#define TESTS_BOARD_STAND_H

#include "check.h"
#include "host/workbench.h"
#include "log/columns.h"
#include "parts/board.h"
#include "parts/terminal.h"

enum {
    STAND_MAX_ROWS = 1024,
    STAND_MAX_HEARD = 8192
};

typedef struct stand {
    unicycle_world *world;
    board board;
    terminal terminal;

    /* Since stand_clear(), as far as they fit. */
    char heard[STAND_MAX_HEARD]; /* the console's lines, each with a line feed */
    bool reply_ended;
    log_row rows[STAND_MAX_ROWS]; /* telemetry */
    size_t row_count;
    size_t torn_lines;
    bool motors_ran;
} stand;

/* The nucleo robot, held upright, with the log switch on. The power comes on at the first run. */
stand *stand_open(uint64_t seed);
void stand_close(stand *self);

/* A CMocka test whose state is a stand. */
#define stand_test(test) cmocka_unit_test_setup_teardown(test, stand_set_up, stand_tear_down)
int stand_set_up(void **state);
int stand_tear_down(void **state);

/* Fails the test on a violation. */
void stand_run(stand *self, double seconds);
void stand_clear(stand *self);

/* Of the board or of the world. */
void stand_fault(stand *self, const char *fault);

/* Sets the run switch and presses the button. */
void stand_press(stand *self);

/* Holds the robot upright until it has calibrated, arms it and lets it balance for a moment. */
void stand_balance(stand *self);

/* Whether the robot is armed, and within half the safety angle of upright. */
bool stand_is_balancing(const stand *self);

/* Clears, and types a line. */
void stand_type(stand *self, const char *line);

/* Runs until `text` has been heard, or with null until the reply ends. Returns all that was. */
const char *stand_await(stand *self, const char *text);

/* Types a line and returns the whole reply. */
const char *stand_ask(stand *self, const char *line);

/* The number that `status` gives after `name`. */
double stand_status(stand *self, const char *name);

/* Fails if a tick has overrun, was missed or came 5% of a period off, or the chip has reset. */
void assert_ticks_undisturbed(const stand *self);

#endif
