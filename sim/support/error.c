#include "support/error.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

bool unicycle_fail(unicycle_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    /* A message may quote a file, whose bytes must not reach a terminal as commands. */
    for (char *next = error->text; *next != '\0'; next++) {
        if (iscntrl((unsigned char)*next)) {
            *next = *next == '\t' ? ' ' : '?';
        }
    }
    return false;
}
