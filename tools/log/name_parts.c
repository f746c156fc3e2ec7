#include "log/name_parts.h"

#include "log/words.h"
#include "support/array.h"
#include "support/units.h"

#include <stdio.h>
#include <string.h>

enum {
    MAX_UNIT_WORDS = 4
};

/* Each spelling is a unit's words run together: "m s^-2" and "m/s²" are both "ms2". */
static const struct unit {
    log_quantity quantity;
    double scale;
    const char *spellings;
} units[] = {
    {LOG_QUANTITY_ACCEL, 1.0, " mps2 ms2 mss mpss msec2 mpers2 "},
    {LOG_QUANTITY_ACCEL, UNICYCLE_MPS2_PER_G, " g gs gf gforce "},
    {LOG_QUANTITY_ACCEL, 1e-3 * UNICYCLE_MPS2_PER_G, " mg millig "},
    {LOG_QUANTITY_ACCEL, 0.01, " cms2 cmss "},
    {LOG_QUANTITY_ACCEL, 0.3048, " fts2 ftss "},
    {LOG_QUANTITY_GYRO, 1.0, " radps rads rads1 radsec radianssec radianss radpers radpersec rad "},
    {LOG_QUANTITY_GYRO, 1e-3, " mradps mrads "},
    {LOG_QUANTITY_GYRO, UNICYCLE_RAD_PER_DEG,
     " degps dps degs degs1 degsec degreess degreessec degpers degpersec "},
    {LOG_QUANTITY_GYRO, 1e-3 * UNICYCLE_RAD_PER_DEG, " mdps mdegs "},
    {LOG_QUANTITY_GYRO, UNICYCLE_RAD_PER_TURN / 60.0, " rpm "},
    {LOG_QUANTITY_TIME, 1.0, " s sec secs seconds "},
    {LOG_QUANTITY_TIME, 1e-3, " ms msec msecs millis millisec milliseconds "},
    {LOG_QUANTITY_TIME, 1e-6, " us usec usecs micros microsec microseconds "},
    {LOG_QUANTITY_TIME, 1e-9, " ns nsec nsecs nanos nanosec nanoseconds "},
};

static double scale_of(log_quantity quantity, const log_words *words, size_t first, size_t count) {
    char joined[MAX_UNIT_WORDS * LOG_WORD_BYTES] = "";
    size_t length = 0;
    for (size_t i = first; i < first + count; i++) {
        length += (size_t)snprintf(joined + length, sizeof joined - length, "%s", words->items[i]);
    }
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (units[i].quantity == quantity && log_word_is_in(joined, units[i].spellings)) {
            return units[i].scale;
        }
    }
    return 0.0;
}

double log_unit_scale(log_quantity quantity, const char *text, size_t length) {
    const log_words words = log_words_split(text, length);
    return words.count <= MAX_UNIT_WORDS ? scale_of(quantity, &words, 0, words.count) : 0.0;
}

/* Takes the longest unit of the quantity out of the words, and returns its scale or 0. */
static double take_unit(log_words *words, log_quantity quantity) {
    for (size_t count = MAX_UNIT_WORDS; count > 0; count--) {
        for (size_t end = words->count; end >= count; end--) {
            const double scale = scale_of(quantity, words, end - count, count);
            if (scale > 0.0) {
                memmove(words->items + end - count, words->items + end,
                        (words->count - end) * sizeof words->items[0]);
                words->count -= count;
                return scale;
            }
        }
    }
    return 0.0;
}

typedef struct census {
    int of[LOG_MEANINGS];
} census;

static bool is_number(const char *word) {
    return word[0] >= '0' && word[0] <= '9';
}

static census count_meanings(const log_words *words) {
    census seen = {{0}};
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        seen.of[is_number(word) ? LOG_WORD_FILLER : log_word_meaning(word)]++;
    }
    return seen;
}

static int rank_of(const census *seen, double scale) {
    const int unknown = seen->of[LOG_WORD_UNKNOWN];
    return 3 * (scale > 0.0) + 2 * seen->of[LOG_WORD_BETTER] - 6 * seen->of[LOG_WORD_WORSE] -
           (unknown < 2 ? unknown : 2);
}

static bool is_index(const char *word) {
    return word[0] >= '0' && word[0] <= '2' && word[1] == '\0';
}

/* The axis is a letter, or else the last number, as in "gyro[2]". */
static void find_axis(const log_words *words, log_name_parts *parts) {
    size_t place = words->count;
    for (size_t i = 0; i < words->count; i++) {
        place = is_index(words->items[i]) ? i : place;
    }
    for (size_t i = 0; i < words->count; i++) {
        place = log_word_meaning(words->items[i]) == LOG_WORD_AXIS ? i : place;
    }
    parts->axis = LOG_NO_AXIS;
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        if (i == place) {
            parts->axis = (size_t)(word[0] - (is_number(word) ? '0' : 'x'));
            word = is_number(word) ? "0" : "x";
        }
        for (; *word != '\0'; word++) {
            parts->family = parts->family * 131 + (unsigned char)*word;
        }
    }
}

/* The sensor that the whole words speak of. */
static log_quantity named_sensor(const census *seen) {
    const bool accel = seen->of[LOG_WORD_ACCEL] > 0;
    const bool angular = seen->of[LOG_WORD_ANGULAR] > 0;
    const bool gyro = seen->of[LOG_WORD_GYRO] > 0 || (angular && seen->of[LOG_WORD_RATE] > 0);
    if (accel) {
        return gyro || angular ? LOG_QUANTITY_OTHER : LOG_QUANTITY_ACCEL;
    }
    return gyro ? LOG_QUANTITY_GYRO : LOG_QUANTITY_UNSAID;
}

/* Without a whole word, the unit tells the sensor, or a letter that stands with nothing unknown. */
static log_name_parts as_sensor(log_words words, log_quantity sensor) {
    log_name_parts parts = {.quantity = LOG_QUANTITY_OTHER, .axis = LOG_NO_AXIS};
    const census whole = count_meanings(&words);
    const bool g_force = strcmp(words.items[0], "gf") == 0;
    const bool g_first = strcmp(words.items[0], "g") == 0 && whole.of[LOG_WORD_ACCEL] == 0;
    if (g_first) { /* then it is the gyro, and no unit */
        words.items[0][0] = 'w';
    }
    parts.scale = take_unit(&words, sensor);
    const census seen = count_meanings(&words);
    const log_quantity named = named_sensor(&whole);
    const bool is_accel = sensor == LOG_QUANTITY_ACCEL;
    const bool lettered =
        g_force ? is_accel : seen.of[is_accel ? LOG_WORD_ACCEL_LETTER : LOG_WORD_GYRO_LETTER] > 0;
    const bool plain = seen.of[LOG_WORD_UNKNOWN] == 0;
    const bool implied = parts.scale > 0.0 ? lettered || plain : lettered && plain;
    if (seen.of[LOG_WORD_OTHER] > seen.of[LOG_WORD_BETTER] * (named == sensor && is_accel) ||
        !(named == sensor || (named == LOG_QUANTITY_UNSAID && implied))) {
        return parts;
    }
    find_axis(&words, &parts);
    parts.quantity = parts.axis == LOG_NO_AXIS ? LOG_QUANTITY_OTHER : sensor;
    parts.rank = rank_of(&seen, parts.scale) + (named == sensor ? 2 : 0) + (lettered || g_force) -
                 (is_accel && g_first ? 4 : 0) + (g_force ? 1 : 0);
    return parts;
}

static log_name_parts as_time(log_words words, const census *whole) {
    log_name_parts parts = {.quantity = LOG_QUANTITY_TIME, .axis = LOG_NO_AXIS};
    parts.ticks = whole->of[LOG_WORD_TICKS] > 0;
    parts.fraction = log_word_is_in(words.items[words.count - 1], " nsec nsecs nanosec ");
    parts.whole = log_word_is_in(words.items[words.count - 1], " sec secs ");
    parts.scale = take_unit(&words, LOG_QUANTITY_TIME);
    const census seen = count_meanings(&words);
    /* A lone "t" may be a temperature. */
    parts.rank = rank_of(&seen, parts.scale) - (words.count == 1 && strlen(words.items[0]) == 1) -
                 (whole->of[LOG_WORD_TIME] == 0 ? 2 : 0) - parts.fraction;
    return parts;
}

static bool is_sensor_id(const log_words *words) {
    return words->count == 2 && log_word_is_in(words->items[0], " sensor imu ") &&
           strcmp(words->items[1], "id") == 0;
}

log_name_parts log_name_split(const char *name, size_t length) {
    const log_words words = log_words_split(name, length);
    log_name_parts axis = {0};
    find_axis(&words, &axis);
    for (log_quantity sensor = LOG_QUANTITY_ACCEL;
         sensor <= LOG_QUANTITY_GYRO && axis.axis != LOG_NO_AXIS; sensor++) {
        const log_name_parts parts = as_sensor(words, sensor);
        if (parts.quantity == sensor) {
            return parts;
        }
    }
    log_name_parts parts = {.quantity = LOG_QUANTITY_OTHER, .axis = LOG_NO_AXIS};
    const census seen = count_meanings(&words);
    const int *of = seen.of;
    const int telling = (int)words.count - of[LOG_WORD_FILLER];
    if (of[LOG_WORD_OTHER] > 0 || words.count == 0) {
        return parts;
    }
    if (of[LOG_WORD_AXIS] == 0 &&
        (of[LOG_WORD_TIME] > 0 || (telling > 0 && telling == of[LOG_WORD_TIME_UNIT]))) {
        return as_time(words, &seen);
    }
    if (telling > 0 && telling == of[LOG_WORD_COUNTER] + of[LOG_WORD_BETTER]) {
        parts.quantity = LOG_QUANTITY_COUNTER;
    } else if (telling == 1 ? of[LOG_WORD_INSTANCE] == 1 : is_sensor_id(&words)) {
        parts.quantity = LOG_QUANTITY_INSTANCE;
        parts.rank = strcmp(words.items[0], "i") != 0;
    } else if (telling == of[LOG_WORD_AXIS] && !is_number(words.items[0])) {
        parts = axis;
        parts.quantity = parts.axis == LOG_NO_AXIS ? LOG_QUANTITY_OTHER : LOG_QUANTITY_UNSAID;
    }
    return parts;
}

log_quantity log_name_of_file(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const log_words words = log_words_split(name, strlen(name));
    const census seen = count_meanings(&words);
    const log_quantity sensor = named_sensor(&seen);
    return sensor == LOG_QUANTITY_OTHER ? LOG_QUANTITY_UNSAID : sensor;
}
