/* The message of a failed host call. */
#ifndef UNICYCLE_SUPPORT_ERROR_H
#define UNICYCLE_SUPPORT_ERROR_H

#include <stdbool.h>

typedef struct unicycle_error {
    char text[1024]; /* "file:line: cause", without a newline */
} unicycle_error;

/* Sets the message and returns false, so that a caller can `return unicycle_fail(...)`. */
bool unicycle_fail(unicycle_error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
