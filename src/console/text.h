/* Writes and reads text without printf and strtof. */
#ifndef UNICYCLE_TEXT_H
#define UNICYCLE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Room for a name and its number past the end, which spares a check at every byte. */
#define UNICYCLE_TEXT_SPARE_BYTES 24

/* Not terminated. What does not fit is left out, and the text then counts as full. */
typedef struct unicycle_text {
    char *bytes; /* `capacity` of them, and the spare ones */
    size_t capacity;
    size_t length;
} unicycle_text;

/* A field's style is one of these, or the `digits` of unicycle_text_float(). */
enum {
    UNICYCLE_TEXT_COUNT = -3,
    UNICYCLE_TEXT_WHOLE,   /* a count that reads as a float: "12.0" */
    UNICYCLE_TEXT_ANY_SIZE /* five digits, or "1.2e-7" where those would leave almost nothing */
};

#define UNICYCLE_TEXT_NAME_BYTES 8

typedef struct unicycle_text_field {
    char name[UNICYCLE_TEXT_NAME_BYTES + 1];
    uint8_t name_length;
    int8_t style;
} unicycle_text_field;

#define UNICYCLE_TEXT_FIELD(name, style)                                                           \
    { name, sizeof(name) - 1, style }

typedef union unicycle_text_value {
    float number;
    uint32_t count;
} unicycle_text_value;

void unicycle_text_put(unicycle_text *text, const char *string);

/* Puts `pattern`, with `word` in place of each '%'. */
void unicycle_text_fill(unicycle_text *text, const char *pattern, const char *word);

void unicycle_text_unsigned(unicycle_text *text, uint32_t value);

/* At most `digits` digits, 2 to 8, one or more of them after the point: "-12.35", "0.5". Larger
 * values read "1.2e9", "Inf" or "NaN". */
void unicycle_text_float(unicycle_text *text, float value, unsigned digits);

/* Each as "name: value", after ", " unless the text is empty. The fast way to write many. */
void unicycle_text_fields(unicycle_text *text, const unicycle_text_field *fields,
                          const unicycle_text_value *values, size_t count);

/* Each value after a space. */
void unicycle_text_floats(unicycle_text *text, const float *values, size_t count);

/* Exact for 136 years. */
void unicycle_text_seconds(unicycle_text *text, uint64_t time_us);

/* Adds CR LF. False if the line is not whole. */
bool unicycle_text_end_line(unicycle_text *text);

/* Reads a whole string such as "-1.5" or "2e-3". False for anything else, or if not finite. */
bool unicycle_text_read_float(const char *string, float *value);

/* The same for `count` numbers, with a space between each two. */
bool unicycle_text_read_floats(const char *string, float *values, size_t count);

#endif
