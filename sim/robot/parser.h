/* A robot file as far as it has been read, shared by its reader and its checks. */
#ifndef UNICYCLE_ROBOT_PARSER_H
#define UNICYCLE_ROBOT_PARSER_H

#include "robot/keys.h"
#include "support/text_reader.h"

enum {
    NO_SECTION = -1
};

typedef struct parser {
    const char *name;
    unicycle_text_reader *text;
    unicycle_error *error;
    bool failed;
    size_t line;
    bool awaits_handler; /* inih has a line that it has not handed back */
    bool at_heading;
    int section;
    size_t section_lines[SECTION_COUNT]; /* 0 for what the file lacks */
    size_t key_lines[SECTION_COUNT][MAX_KEYS];
    unicycle_robot_file file;
} parser;

#define FAIL_AT(state, line, format, ...)                                                          \
    unicycle_fail((state)->error, "%s:%zu: " format, (state)->name, (size_t)(line), __VA_ARGS__)

/* After the last line: checks that the robot is whole and could exist, and mounts its IMUs. */
bool unicycle_robot_finish(parser *state);

#endif
