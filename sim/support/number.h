/* The strict reading of numbers that files and command lines share. */
#ifndef UNICYCLE_SUPPORT_NUMBER_H
#define UNICYCLE_SUPPORT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Reads a finite decimal number, such as -1.5e-3, that fills all of `text` but for blanks around
 * it. "nan", "inf", hexadecimal and digit groups are refused, and leave `value` untouched. */
bool unicycle_parse_number(const char *text, double *value);

/* The same for `length` bytes, with '.' or ',' as the decimal mark. */
bool unicycle_parse_decimal(const char *text, size_t length, char mark, double *value);

/* Reads decimal digits, and nothing else, up to the largest 64-bit number. */
bool unicycle_parse_whole(const char *text, uint64_t *value);

#endif
