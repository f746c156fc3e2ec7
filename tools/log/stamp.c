#include "log/stamp.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Below this a double has digits to spare. */
#define LARGE_STAMP 1e9

enum {
    MAX_BYTES = 64
};

static bool copy_cell(log_cell cell, char text[MAX_BYTES]) {
    return snprintf(text, MAX_BYTES, "%.*s", (int)cell.length, cell.text) < MAX_BYTES;
}

long double log_stamp_digits(log_cell cell, double value) {
    char text[MAX_BYTES];
    if (!(value >= LARGE_STAMP) || !copy_cell(cell, text)) {
        return value;
    }
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '.';
    }
    const long double precise = strtold(text, NULL);
    return fabsl(precise - value) <= 1e-15L * value ? precise : value; /* not with digit groups */
}

long double log_stamp_seconds(long double count, double unit_s) {
    if (unit_s == 1.0) {
        return count;
    }
    const double per_second = round(1.0 / unit_s);
    return fabs(per_second * unit_s - 1.0) < 1e-12 ? count / per_second : count * unit_s;
}

/* Reads `least` to `most` digits and, unless `marks` is null, one of the marks after them. */
static bool take(const char **at, size_t least, size_t most, const char *marks, long *number) {
    const size_t digits = strspn(*at, "0123456789");
    if (digits < least || digits > most || (marks && strspn(*at + digits, marks) == 0)) {
        return false;
    }
    *number = strtol(*at, NULL, 10);
    *at += digits + (marks ? 1 : 0);
    return true;
}

/* Years are counted from March, so that the leap day comes last. */
static long days_since_1970(long year, long month, long day) {
    const long years = year - (month <= 2);
    const long months = (month + 9) % 12;
    return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day -
           719469;
}

/* Nothing tells the day from the month in 01/02/2024, and the time of day is enough. */
static const char *skip_local_date(const char *text) {
    const char *at = text;
    long part = 0;
    const bool dated = take(&at, 1, 2, "./-", &part) && take(&at, 1, 2, "-./", &part) &&
                       take(&at, 2, 4, " ", &part);
    return dated ? at : text;
}

bool log_stamp_parse_clock(log_cell cell, long double *seconds) {
    char text[MAX_BYTES];
    if (!copy_cell(cell, text)) {
        return false;
    }
    const char *at = skip_local_date(text);
    long date[3] = {1970, 1, 1};
    long time[3];
    if ((take(&at, 4, 4, "-/", &date[0]) &&
         !(take(&at, 1, 2, "-/", &date[1]) && take(&at, 1, 2, "T /_", &date[2]))) ||
        !take(&at, 1, 2, ":", &time[0]) || !take(&at, 1, 2, ":", &time[1]) ||
        !take(&at, 1, 2, NULL, &time[2])) {
        return false;
    }
    long double fraction = 0.0L;
    if (*at != '\0' && strchr(".,:", *at)) {
        /* After a colon come whole milliseconds, which some leave without their zeros. */
        const bool milliseconds = *at++ == ':' && strspn(at, "0123456789") <= 3;
        long double divisor = 1.0L;
        for (; isdigit((unsigned char)*at); at++) {
            fraction = 10.0L * fraction + (*at - '0');
            divisor *= 10.0L;
        }
        fraction /= milliseconds ? 1000.0L : divisor;
    }
    *seconds = (long double)days_since_1970(date[0], date[1], date[2]) * LOG_SECONDS_PER_DAY +
               (long double)(3600 * time[0] + 60 * time[1] + time[2]) + fraction;
    return at[strspn(at, " Z+-:0123456789")] == '\0';
}
