/* The far end of a serial line: it types commands and gathers the robot's bytes into lines. */
#ifndef TOOLS_BOARD_PARTS_TERMINAL_H
#define TOOLS_BOARD_PARTS_TERMINAL_H

#include "parts/serial_line.h"

#include <stdio.h>

enum {
    TERMINAL_LINE_BYTES = 1024 /* a longer line is cut */
};

typedef struct terminal {
    serial_line *line;
    FILE *capture; /* gets every byte; may be null */

    /* Gets each line, without its end and any NUL padding. */
    void (*received)(void *reader, const char *text);
    void *reader;

    size_t length;
    char text[TERMINAL_LINE_BYTES + 1];
} terminal;

/* Plugs in a terminal whose first four fields are set. It stays in place from then on. */
void terminal_connect(terminal *self);

/* Sends the text and a line end. False if the line's queue has no room. */
bool terminal_type(terminal *self, const char *text);

/* Whether a line is the last of the console's reply to a command. */
bool terminal_ends_reply(const char *text);

#endif
