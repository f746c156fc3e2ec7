#include "support/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_LENGTH = 127,
    EXACT_DIGITS = 15 /* a double holds every whole number of this length */
};

static const double exact_powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

typedef struct scanner {
    const char *at;
    const char *end;
} scanner;

static bool take(scanner *text, char wanted) {
    const bool found = text->at < text->end && *text->at == wanted;
    text->at += found;
    return found;
}

/* Returns whether the sign is minus. Word processors write that as U+2212. */
static bool take_sign(scanner *text) {
    if (text->end - text->at >= 3 && memcmp(text->at, "\xE2\x88\x92", 3) == 0) {
        text->at += 3;
        return true;
    }
    return !take(text, '+') && take(text, '-');
}

/* Appends digits to `number`, which may wrap, and returns how many there were. */
static size_t take_digits(scanner *text, uint64_t *number) {
    const char *start = text->at;
    for (; text->at < text->end && *text->at >= '0' && *text->at <= '9'; text->at++) {
        *number = *number * 10 + (uint64_t)(*text->at - '0');
    }
    return (size_t)(text->at - start);
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static double convert_with_libc(const char *start, size_t length, char mark) {
    char copy[MAX_LENGTH + 1];
    memcpy(copy, start, length);
    copy[length] = '\0';
    char *point = strchr(copy, mark);
    if (point) {
        *point = '.';
    }
    return strtod(copy, NULL);
}

bool unicycle_parse_decimal(const char *text, size_t length, char mark, double *value) {
    scanner rest = {text, text + length};
    while (rest.at < rest.end && is_blank(*rest.at)) {
        rest.at++;
    }
    while (rest.at < rest.end && is_blank(rest.end[-1])) {
        rest.end--;
    }
    const bool negative = take_sign(&rest);
    const char *start = rest.at;
    uint64_t digits = 0;
    const size_t whole = take_digits(&rest, &digits);
    const size_t decimals = take(&rest, mark) ? take_digits(&rest, &digits) : 0;
    const bool has_exponent = take(&rest, 'e') || take(&rest, 'E');
    if (has_exponent) {
        uint64_t exponent = 0;
        rest.at += rest.at < rest.end && (*rest.at == '+' || *rest.at == '-');
        if (take_digits(&rest, &exponent) == 0) {
            return false;
        }
    }
    if (whole + decimals == 0 || rest.at != rest.end || rest.end - start > MAX_LENGTH) {
        return false;
    }

    /* One division of two exact numbers rounds as strtod() does, in a fraction of its time. */
    const double size = !has_exponent && whole + decimals <= EXACT_DIGITS
                            ? (double)digits / exact_powers[decimals]
                            : convert_with_libc(start, (size_t)(rest.end - start), mark);
    if (!isfinite(size)) {
        return false;
    }
    *value = negative ? -size : size;
    return true;
}

bool unicycle_parse_number(const char *text, double *value) {
    return unicycle_parse_decimal(text, strlen(text), '.', value);
}

bool unicycle_parse_whole(const char *text, uint64_t *value) {
    uint64_t number = 0;
    for (const char *at = text; *at; at++) {
        const uint64_t digit = (uint64_t)(*at - '0');
        if (digit > 9 || number > (UINT64_MAX - digit) / 10) {
            return false;
        }
        number = number * 10 + digit;
    }
    if (*text == '\0') {
        return false;
    }
    *value = number;
    return true;
}
