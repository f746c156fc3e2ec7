/* The run's side of the robot's link: commands in; telemetry and replies out; and --listen. */
#ifndef TOOLS_BOARD_RUN_CONSOLE_H
#define TOOLS_BOARD_RUN_CONSOLE_H

#include "common/progress.h"
#include "log/columns.h"
#include "parts/board.h"
#include "parts/terminal.h"
#include "run/request.h"

enum {
    MAX_UNANSWERED = 512
};

typedef struct console {
    board *board;
    const board_request *request;
    progress_bar *bar;
    terminal terminal;
    bool listening;
    unicycle_link_socket socket;
    unicycle_person_link person;

    log_row latest; /* the last value that telemetry has given of each column */
    uint64_t telemetry_lines;
    uint64_t torn_lines;

    /* The console answers in order, so counts tell whose reply a line is. */
    size_t typed, answered;
    bool shows_reply[MAX_UNANSWERED];
    unsigned resets;
    const char *sought; /* the start of a line that console_ask() is to keep */
    char kept[TERMINAL_LINE_BYTES + 1];
    char stopped[TERMINAL_LINE_BYTES + 1]; /* why the firmware has said that it stopped; or empty */

    const unicycle_event
        *speed; /* the standing order, which lapses unless it is repeated; or null */
    uint64_t speed_sent_ns;
} console;

/* Stays in place until it is closed. `capture` may be null. Prints a socket's address to stderr. */
bool console_open(console *self, board *robot, const board_request *request, progress_bar *bar,
                  FILE *capture, unicycle_error *error);

/* Harmless on a zeroed one. */
void console_close(console *self);

/* Types the line for a command event, whose reply is printed. */
void console_pass_on(console *self, const unicycle_event *event);

/* Call it every period. */
void console_serve(console *self, unicycle_scenario *scenario);

/* Types a command and runs the board until the reply, which has to be "ok". If `sought` is not
 * null, the line of the reply that starts with it is left in `kept`. */
bool console_ask(console *self, const char *command, const char *sought, unicycle_error *error);

#endif
