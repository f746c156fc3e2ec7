/* Writes and reads text without printf and strtof. */
#ifndef UNICYCLE_TEXT_H
#define UNICYCLE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UNICYCLE_TEXT_BYTES 512

/* Not terminated. What does not fit is left out, and the text then counts as full. */
typedef struct unicycle_text {
    size_t length;
    char bytes[UNICYCLE_TEXT_BYTES];
} unicycle_text;

void unicycle_text_put(unicycle_text *text, const char *string);

/* Puts `pattern`, with `word` in place of each '%'. */
void unicycle_text_fill(unicycle_text *text, const char *pattern, const char *word);

void unicycle_text_unsigned(unicycle_text *text, uint32_t value);

/* At most `digits` digits, 2 to 8, one or more of them after the point: "-12.35", "0.5". Larger
 * values read "1.2e9", "Inf" or "NaN". */
void unicycle_text_float(unicycle_text *text, float value, unsigned digits);

/* The same, but a value that would round to almost nothing reads "1.2e-7". */
void unicycle_text_small_float(unicycle_text *text, float value, unsigned digits);

/* Each value after a space. */
void unicycle_text_floats(unicycle_text *text, const float *values, size_t count);

/* Exact for 136 years. */
void unicycle_text_seconds(unicycle_text *text, uint64_t time_us);

/* Adds CR LF. False if the line is not whole. */
bool unicycle_text_end_line(unicycle_text *text);

/* Reads a whole string such as "-1.5" or "2e-3". False for anything else, or if not finite. */
bool unicycle_text_read_float(const char *string, float *value);

#endif
