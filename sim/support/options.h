/* Command-line options from tables, so that programs can share groups of them. */
#ifndef UNICYCLE_SUPPORT_OPTIONS_H
#define UNICYCLE_SUPPORT_OPTIONS_H

#include "support/error.h"

#include <stddef.h>
#include <stdint.h>

#define UNICYCLE_MAX_OPERANDS 64

/* Stores an option's text in `field`. The parser adds the option's name to an error. */
typedef bool unicycle_option_setter(void *field, const char *text, unicycle_error *error);

typedef struct unicycle_option {
    const char *name;            /* without the dashes; null ends a table */
    unicycle_option_setter *set; /* an option takes a value unless this is unicycle_set_flag */
    size_t offset;               /* of its field in the group's target */
} unicycle_option;

typedef struct unicycle_option_group {
    const unicycle_option *options; /* null ends a list of groups */
    void *target;
} unicycle_option_group;

/* The arguments that are not options. */
typedef struct unicycle_operands {
    size_t count;
    const char *items[UNICYCLE_MAX_OPERANDS];
} unicycle_operands;

/* Reads argv[1] onwards. Texts that it stores point into argv. A failure is bad usage. */
bool unicycle_options_parse(int argc, char **argv, const unicycle_option_group *groups,
                            unicycle_operands *operands, unicycle_error *error);

/* The same for a command with exactly one operand. `what` names it in the error. */
bool unicycle_options_parse_one(int argc, char **argv, const unicycle_option_group *groups,
                                const char *what, const char **operand, unicycle_error *error);

unicycle_option_setter unicycle_set_flag; /* bool */
unicycle_option_setter unicycle_set_text; /* const char *, not empty */

/* Exactly `count` finite numbers between commas. */
bool unicycle_option_numbers(const char *text, double *values, size_t count, unicycle_error *error);

/* A whole number from `low` to `high`. */
bool unicycle_option_integer(const char *text, uint32_t low, uint32_t high, uint32_t *value,
                             unicycle_error *error);

/* The place of `text` among `choices`, such as "on|off", or -1. */
int unicycle_option_choice(const char *text, const char *choices, unicycle_error *error);

#endif
