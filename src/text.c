#include "text.h"

#include <float.h>
#include <math.h>

static const uint32_t powers_of_ten[] = {1,      10,      100,      1000,      10000,
                                         100000, 1000000, 10000000, 100000000, 1000000000};

void unicycle_text_put(unicycle_text *text, const char *string) {
    char *at = text->bytes + text->length;
    const char *const end = text->bytes + UNICYCLE_TEXT_BYTES;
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

static unsigned count_digits(uint32_t value) {
    unsigned count = 1;
    while (count < 10 && value >= powers_of_ten[count]) {
        count++;
    }
    return count;
}

/* Returns the end of the next `count` bytes, to be filled backwards, or null if they don't fit. */
static char *reserve(unicycle_text *text, size_t count) {
    if (text->length + count > UNICYCLE_TEXT_BYTES) {
        text->length = UNICYCLE_TEXT_BYTES;
        return NULL;
    }
    text->length += count;
    return text->bytes + text->length;
}

static void fill_digits(const char *start, char *end, uint32_t value) {
    do {
        *--end = (char)('0' + value % 10);
        value /= 10;
    } while (end != start);
}

void unicycle_text_unsigned(unicycle_text *text, uint32_t value) {
    const unsigned count = count_digits(value);
    char *end = reserve(text, count);
    if (end != NULL) {
        fill_digits(end - count, end, value);
    }
}

/* Writes whole + fraction / 10^decimals without trailing zeros. */
static void put_decimal(unicycle_text *text, bool negative, uint32_t whole, uint32_t fraction,
                        unsigned decimals) {
    while (fraction % 10 == 0 && decimals > 1) {
        fraction /= 10;
        decimals--;
    }
    const unsigned count = count_digits(whole);
    char *end = reserve(text, (size_t)negative + count + 1 + decimals);
    if (end == NULL) {
        return;
    }
    char *point = end - decimals - 1;
    char *start = point - count;
    fill_digits(point + 1, end, fraction);
    *point = '.';
    fill_digits(start, point, whole);
    if (negative) {
        start[-1] = '-';
    }
}

/* `value` is not zero. */
static void put_exponential(unicycle_text *text, float value) {
    float size = fabsf(value);
    if (!(size <= FLT_MAX)) {
        unicycle_text_put(text, isnan(value) ? "NaN" : value < 0.0f ? "-Inf" : "Inf");
        return;
    }
    const bool small = size < 1.0f;
    uint32_t exponent = 0;
    while (small ? size < 0.995f : size >= 9.95f) {
        size *= small ? 10.0f : 0.1f;
        exponent++;
    }
    const uint32_t tenths = (uint32_t)(size * 10.0f + 0.5f);
    put_decimal(text, value < 0.0f, tenths / 10, tenths % 10, 1);
    unicycle_text_put(text, small ? "e-" : "e");
    unicycle_text_unsigned(text, exponent);
}

void unicycle_text_float(unicycle_text *text, float value, unsigned digits) {
    const float size = fabsf(value);
    if (!(size < (float)(powers_of_ten[digits - 1] - 1))) {
        put_exponential(text, value);
        return;
    }
    uint32_t whole = (uint32_t)size;
    const unsigned decimals = digits - count_digits(whole);
    const uint32_t one = powers_of_ten[decimals];
    uint32_t fraction = (uint32_t)((size - (float)whole) * (float)one + 0.5f);
    if (fraction >= one) {
        fraction = 0;
        whole++;
    }
    put_decimal(text, value < 0.0f && (whole | fraction) != 0, whole, fraction, decimals);
}

void unicycle_text_small_float(unicycle_text *text, float value, unsigned digits) {
    const float size = fabsf(value);
    if (size >= FLT_MIN && size * (float)powers_of_ten[digits - 2] < 1.0f) {
        put_exponential(text, value);
    } else {
        unicycle_text_float(text, value, digits);
    }
}

void unicycle_text_floats(unicycle_text *text, const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        unicycle_text_put(text, " ");
        unicycle_text_float(text, values[i], 7);
    }
}

/* Long division a byte at a time, because a 64-bit one would link a large library routine. */
void unicycle_text_seconds(unicycle_text *text, uint64_t time_us) {
    const uint32_t second_us = 1000000;
    uint32_t low = (uint32_t)time_us;
    uint32_t rest_us = (uint32_t)(time_us >> 32) % second_us;
    uint32_t seconds = 0;
    for (unsigned byte = 0; byte < 4; byte++) {
        rest_us = rest_us << 8 | low >> 24;
        low <<= 8;
        seconds = seconds << 8 | rest_us / second_us;
        rest_us %= second_us;
    }
    put_decimal(text, false, seconds, rest_us, 6);
}

bool unicycle_text_end_line(unicycle_text *text) {
    const bool whole = text->length + 2 <= UNICYCLE_TEXT_BYTES;
    if (!whole) {
        text->length = UNICYCLE_TEXT_BYTES - 2;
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

bool unicycle_text_read_float(const char *string, float *value) {
    float number = 0.0f;
    float exponent = 0.0f;
    const char *rest = read_decimal(string, &number);
    if (rest != NULL && *rest == 'e') {
        rest = read_decimal(rest + 1, &exponent);
    }
    if (rest == NULL || *rest != '\0' || fabsf(exponent) > 99.0f ||
        exponent != (float)(int)exponent) {
        return false;
    }
    for (int left = (int)fabsf(exponent); left > 0; left--) {
        number = exponent < 0.0f ? number / 10.0f : number * 10.0f;
    }
    if (!(fabsf(number) <= FLT_MAX)) {
        return false;
    }
    *value = number;
    return true;
}
