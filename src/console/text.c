#include "text.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define SMALL 9.9e-4f

static const uint32_t powers_of_ten[] = {1,      10,      100,      1000,      10000,
                                         100000, 1000000, 10000000, 100000000, 1000000000};

void unicycle_text_put(unicycle_text *text, const char *string) {
    char *at = text->bytes + text->length;
    const char *const end = text->bytes + text->capacity;
    while (*string != '\0' && at != end) {
        *at++ = *string++;
    }
    text->length = (size_t)(at - text->bytes);
}

void unicycle_text_fill(unicycle_text *text, const char *pattern, const char *word) {
    for (; *pattern != '\0'; pattern++) {
        const char letter[] = {*pattern, '\0'};
        unicycle_text_put(text, *pattern == '%' ? word : letter);
    }
}

/* The write functions put a few bytes at `at`, unchecked, and return their end. */

static unsigned count_digits(uint32_t value) {
    unsigned count = 1;
    while (count < 10 && value >= powers_of_ten[count]) {
        count++;
    }
    return count;
}

static char *write_digits(char *at, uint32_t value, unsigned count) {
    for (char *digit = at + count; digit != at; value /= 10) {
        *--digit = (char)('0' + value % 10);
    }
    return at + count;
}

static char *write_unsigned(char *at, uint32_t value) {
    if (value < 10) { /* most are */
        *at = (char)('0' + value);
        return at + 1;
    }
    return write_digits(at, value, count_digits(value));
}

/* One digit stays after the point. */
static char *trim_zeros(char *end) {
    while (end[-1] == '0' && end[-2] != '.') {
        end--;
    }
    return end;
}

static char *write_sign(char *at, bool negative) {
    *at = '-';
    return at + negative;
}

static inline char *write_pair(char *at, const char pair[2]) {
    memcpy(at, pair, 2);
    return at + 2;
}

/* As "1.2e-7". `value` is at least 1 in size, or below SMALL and not zero. */
static char *write_exponential(char *at, float value) {
    float size = fabsf(value);
    at = write_sign(at, value < 0.0f);
    if (!(size <= FLT_MAX)) {
        memcpy(at, isnan(size) ? "NaN" : "Inf", sizeof "NaN");
        return at + 3;
    }
    const bool small = size < SMALL;
    uint32_t exponent = small ? 4 : 0;
    if (small) {
        for (size *= 1e4f; size < 0.995f; exponent++) {
            size *= 10.0f;
        }
    } else {
        for (; size >= 9.95f; exponent++) {
            size *= 0.1f;
        }
    }
    const uint32_t tenths = (uint32_t)(size * 10.0f + 0.499f);
    at[0] = (char)('0' + tenths / 10);
    at[1] = '.';
    at[2] = (char)('0' + tenths % 10);
    at[3] = 'e';
    return write_unsigned(write_sign(at + 4, small), exponent);
}

/* The fraction is kept in units of 2^-32, so each multiplication by ten pushes out a digit. */
static char *write_float(char *at, float value, unsigned digits) {
    const float size = fabsf(value);
    if (!(size < (float)(powers_of_ten[digits - 1] - 1))) {
        return write_exponential(at, value);
    }
    uint32_t whole = (uint32_t)size;
    const unsigned whole_digits = whole < 10 ? 1 : count_digits(whole);
    unsigned decimals = digits - whole_digits;
    const uint32_t half_digit = 0x80000000u / powers_of_ten[decimals] + 1;
    uint32_t fraction = (uint32_t)((size - (float)whole) * 0x1p32f) + half_digit;
    whole += fraction < half_digit;
    if (value < 0.0f && (whole != 0 || fraction >= 2 * half_digit)) {
        *at++ = '-';
    }
    if (whole < 10) { /* spares most floats a call */
        *at++ = (char)('0' + whole);
    } else {
        at = write_digits(at, whole, whole_digits + (whole == powers_of_ten[whole_digits]));
    }
    *at++ = '.';
    do {
        const uint64_t product = (uint64_t)fraction * 10;
        *at++ = (char)('0' + (product >> 32));
        fraction = (uint32_t)product;
    } while (--decimals > 0);
    return trim_zeros(at);
}

static char *write_value(char *at, unicycle_text_value value, int style) {
    if (style > 0) {
        return write_float(at, value.number, (unsigned)style);
    }
    if (style != UNICYCLE_TEXT_ANY_SIZE) {
        at = write_unsigned(at, value.count);
        return style == UNICYCLE_TEXT_WHOLE ? write_pair(at, ".0") : at;
    }
    const float size = fabsf(value.number);
    return size < SMALL && size >= FLT_MIN ? write_exponential(at, value.number)
                                           : write_float(at, value.number, 5);
}

static void end_at(unicycle_text *text, const char *end) {
    const size_t length = (size_t)(end - text->bytes);
    text->length = length < text->capacity ? length : text->capacity;
}

void unicycle_text_unsigned(unicycle_text *text, uint32_t value) {
    end_at(text, write_unsigned(text->bytes + text->length, value));
}

void unicycle_text_float(unicycle_text *text, float value, unsigned digits) {
    end_at(text, write_float(text->bytes + text->length, value, digits));
}

void unicycle_text_floats(unicycle_text *text, const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        unicycle_text_put(text, " ");
        unicycle_text_float(text, values[i], 7);
    }
}

/* Copying a name's whole array takes a few instructions; copying its letters takes seven each. */
void unicycle_text_fields(unicycle_text *text, const unicycle_text_field *fields,
                          const unicycle_text_value *values, size_t count) {
    char *at = text->bytes + text->length;
    const char *const end = text->bytes + text->capacity;
    for (size_t i = 0; i < count && at < end; i++) {
        if (at != text->bytes) {
            at = write_pair(at, ", ");
        }
        memcpy(at, fields[i].name, UNICYCLE_TEXT_NAME_BYTES);
        at = write_pair(at + fields[i].name_length, ": ");
        at = write_value(at, values[i], fields[i].style);
    }
    end_at(text, at);
}

void unicycle_text_seconds(unicycle_text *text, uint64_t time_us) {
    const uint32_t second_us = 1000000;
    /* Long division, because one of 64 bits would link a library routine. */
    const uint64_t base = 4096; /* times a remainder, it fits 32 bits */
    const uint32_t digits[] = {(uint32_t)(time_us / (base * base)),
                               (uint32_t)(time_us / base % base), (uint32_t)(time_us % base)};
    uint32_t seconds = 0;
    uint32_t rest_us = 0;
    for (size_t i = 0; i < sizeof digits / sizeof *digits; i++) {
        rest_us = rest_us * (uint32_t)base + digits[i];
        seconds = seconds * (uint32_t)base + rest_us / second_us;
        rest_us %= second_us;
    }
    char *point = write_unsigned(text->bytes + text->length, seconds);
    *point = '.';
    end_at(text, trim_zeros(write_digits(point + 1, rest_us, 6)));
}

bool unicycle_text_end_line(unicycle_text *text) {
    const bool whole = text->length + 2 <= text->capacity;
    if (!whole) {
        text->length = text->capacity - 2;
    }
    unicycle_text_put(text, "\r\n");
    return whole;
}

/* Reads a sign and digits with at most one point. Returns what follows, or null without a digit. */
static const char *read_decimal(const char *at, float *value) {
    const bool negative = *at == '-';
    at += negative || *at == '+';
    float digits = 0.0f;
    float divisor = 1.0f;
    bool after_point = false;
    bool any_digit = false;
    for (;; at++) {
        if (*at == '.' && !after_point) {
            after_point = true;
        } else if (*at < '0' || *at > '9') {
            break;
        } else if (divisor < 1e12f) {
            any_digit = true;
            digits = digits * 10.0f + (float)(*at - '0');
            divisor *= after_point ? 10.0f : 1.0f;
        }
    }
    *value = (negative ? -digits : digits) / divisor;
    return any_digit ? at : NULL;
}

/* Returns what follows the number, or null if there is none before `end`. */
static const char *read_float(const char *string, char end, float *value) {
    float number = 0.0f;
    float exponent = 0.0f;
    const char *rest = read_decimal(string, &number);
    if (rest != NULL && *rest == 'e') {
        rest = read_decimal(rest + 1, &exponent);
    }
    if (rest == NULL || *rest != end || fabsf(exponent) > 99.0f ||
        exponent != (float)(int)exponent) {
        return NULL;
    }
    for (int left = (int)fabsf(exponent); left > 0; left--) {
        number = exponent < 0.0f ? number / 10.0f : number * 10.0f;
    }
    if (!(fabsf(number) <= FLT_MAX)) {
        return NULL;
    }
    *value = number;
    return rest + 1;
}

bool unicycle_text_read_floats(const char *string, float *values, size_t count) {
    for (size_t i = 0; string != NULL && i < count; i++) {
        string = read_float(string, i + 1 < count ? ' ' : '\0', &values[i]);
    }
    return string != NULL;
}

bool unicycle_text_read_float(const char *string, float *value) {
    return unicycle_text_read_floats(string, value, 1);
}
