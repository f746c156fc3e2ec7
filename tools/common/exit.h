/* Exit codes of the host programs, and the message that goes with a failure. */
#ifndef TOOLS_COMMON_EXIT_H
#define TOOLS_COMMON_EXIT_H

#include "support/error.h"

enum {
    EXIT_OK = 0,
    EXIT_BAD_INPUT = 1,
    EXIT_BAD_USAGE = 2
};

/* Prints the error to stderr and returns EXIT_BAD_INPUT. */
int exit_bad_input(const unicycle_error *error);

/* Prints the error and the usage to stderr and returns EXIT_BAD_USAGE. */
int exit_bad_usage(const unicycle_error *error, const char *usage);

/* Returns `code`, unless stdout could not be written. */
int exit_after_flush(int code);

#endif
