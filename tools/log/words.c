#include "log/words.h"

#include "support/array.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_NAME_BYTES = 160,
    MAX_RUN_TOGETHER = 4,
    SLOTS = 1024 /* several times the vocabulary */
};

static const char *const vocabulary[LOG_MEANINGS] = {
    [LOG_WORD_AXIS] = " x y z ",
    [LOG_WORD_ACCEL] = " acc accl acce accel accelero acceleration accelerations accelerometer "
                       "acl force ",
    [LOG_WORD_ACCEL_LETTER] = " a ac gf ",
    [LOG_WORD_GYRO] = " gyr gyro gyros gyroscope omega ",
    [LOG_WORD_GYRO_LETTER] = " g gy w as r ",
    [LOG_WORD_ANGULAR] = " ang angular rot rotation rotational turn ",
    [LOG_WORD_RATE] = " rate vel velocity speed ",
    [LOG_WORD_TIME] = " t ts time times stamp timestamp timestamps elapsed epoch epoc uptime clock "
                      "datetime ",
    [LOG_WORD_TIME_UNIT] = " sec secs seconds ms msec millis milliseconds us usec micros "
                           "microseconds ns nsec nsecs nanos nanosec nanoseconds ",
    [LOG_WORD_TICKS] = " fine tick ticks ",
    [LOG_WORD_COUNTER] = " counter count packet seq sequence index idx iteration frame n ",
    [LOG_WORD_INSTANCE] = " i instance device ",
    [LOG_WORD_BETTER] = " header sample total cal calibrated including ",
    [LOG_WORD_WORSE] = " lin linear user free raw uncal uncalibrated unfilt filt filtered earth "
                       "world global ",
    [LOG_WORD_OTHER] = " b bias offset drift cov covariance var variance std mean min max err "
                       "error mag magnetic magnetometer compass gravity grav quat quaternion "
                       "orientation angle euler position pos integral delta dt step period "
                       "interval duration relative clip clipping setpoint target desired cmd gps "
                       "location zone coarse ",
    [LOG_WORD_FILLER] = " axis xyz value values data field imu sensor adc smooth out lsb counts "
                        "unix loop name id number ",
};

bool log_word_is_in(const char *word, const char *list) {
    const size_t length = strlen(word);
    for (const char *at = list; length > 0 && (at = strstr(at, word)) != NULL; at++) {
        if (at[-1] == ' ' && at[length] == ' ') {
            return true;
        }
    }
    return false;
}

typedef struct entry {
    const char *word; /* in the vocabulary, so it ends in a space; null in a free slot */
    log_meaning meaning;
} entry;

/* The slot of a hash table that holds the word, or the free one that would. */
static entry *find_slot(entry slots[SLOTS], const char *word, size_t length) {
    size_t slot = 0;
    for (size_t i = 0; i < length; i++) {
        slot = (31 * slot + (unsigned char)word[i]) % SLOTS;
    }
    while (slots[slot].word &&
           (strncmp(slots[slot].word, word, length) != 0 || slots[slot].word[length] != ' ')) {
        slot = (slot + 1) % SLOTS;
    }
    return &slots[slot];
}

log_meaning log_word_meaning(const char *word) {
    static _Thread_local entry slots[SLOTS];
    static _Thread_local bool filled;
    for (log_meaning meaning = LOG_WORD_AXIS; !filled && meaning < LOG_MEANINGS; meaning++) {
        for (const char *at = vocabulary[meaning] + 1; *at != '\0'; at += strcspn(at, " ") + 1) {
            *find_slot(slots, at, strcspn(at, " ")) = (entry){at, meaning};
        }
    }
    filled = true;
    return find_slot(slots, word, strlen(word))->meaning;
}

/* Returns the word as it was stored, or an empty one if there is no room. */
static const char *add_word(log_words *words, const char *text, size_t length) {
    if (words->count == LOG_MAX_WORDS) {
        return "";
    }
    char *word = words->items[words->count++];
    length = length < LOG_WORD_BYTES ? length : LOG_WORD_BYTES - 1;
    for (size_t i = 0; i < length; i++) {
        word[i] = (char)tolower((unsigned char)text[i]);
    }
    word[length] = '\0';
    return word;
}

/* Adds the letters as known words, the longest first, or adds nothing. A lone letter that is no
 * axis counts only just before an axis that ends the text, so that "ax" is two words and "rad" is
 * not three. */
static bool add_known(log_words *words, const char *text, size_t length) {
    const size_t before = words->count;
    size_t at = 0;
    for (size_t size = length; size > 0 && words->count < before + MAX_RUN_TOGETHER;) {
        const size_t count = words->count;
        const log_meaning meaning = log_word_meaning(add_word(words, text + at, size));
        const bool pair = length == 2 && strchr("xyzXYZ", text[1]);
        const bool fits = size > 1 || length == 1 || pair || meaning == LOG_WORD_AXIS;
        if (meaning != LOG_WORD_UNKNOWN && fits && !(pair && size == 2)) {
            at += size;
            size = length - at;
        } else {
            words->count = count;
            size--;
        }
    }
    words->count = at == length ? words->count : before;
    return at == length;
}

static void add_letters(log_words *words, const char *text, size_t length) {
    if (length >= LOG_WORD_BYTES || !add_known(words, text, length)) {
        for (size_t start = 0, end = 1; end <= length; end++) {
            const bool cut =
                end == length || (isupper((unsigned char)text[end]) &&
                                  (islower((unsigned char)text[end - 1]) ||
                                   (end + 1 < length && islower((unsigned char)text[end + 1]))));
            if (cut && !add_known(words, text + start, end - start)) {
                add_word(words, text + start, end - start);
            }
            start = cut ? end : start;
        }
    }
}

/* Spells out the signs of units, in UTF-8, an East Asian code page or Latin-1. */
static size_t to_ascii(const char *text, size_t length, char plain[MAX_NAME_BYTES]) {
    static const char *const signs[][2] = {
        {"\xC2\xB0", " deg "},   {"\xC2\xBA", " deg "}, {"\xC2\xB2", "2"},
        {"\xC2\xB5", "u"},       {"\xCE\xBC", "u"},     {"\xC2\xB9", "1"},
        {"\xCF\x89", " omega "}, {"\xA1\xE3", " deg "}, {"\x81\x8B", " deg "},
        {"\xA1\xC6", " deg "},   {"\xB0", " deg "},     {"\xB2", "2"},
        {"\xB5", "u"},
    };
    size_t used = 0;
    for (size_t at = 0; at < length && used + sizeof " omega " < MAX_NAME_BYTES; at++) {
        plain[used++] = text[at];
        for (size_t i = 0; i < COUNT_OF(signs) && !isascii(text[at]); i++) {
            const size_t bytes = strlen(signs[i][0]);
            if (bytes <= length - at && memcmp(text + at, signs[i][0], bytes) == 0) {
                used += (size_t)sprintf(plain + used - 1, "%s", signs[i][1]) - 1;
                at += bytes - 1;
                break;
            }
        }
    }
    plain[used] = '\0';
    return used;
}

log_words log_words_split(const char *text, size_t length) {
    char plain[MAX_NAME_BYTES] = "";
    const char *end = plain + to_ascii(text, length, plain);
    log_words words = {.count = 0};
    for (const char *at = plain; at < end;) {
        const size_t digits = strspn(at, "0123456789");
        size_t letters = 0;
        while (isalpha((unsigned char)at[letters])) {
            letters++;
        }
        if (digits > 0) {
            add_word(&words, at, digits);
        } else if (letters > 0) {
            add_letters(&words, at, letters);
        }
        at += digits + letters > 0 ? digits + letters : 1;
    }
    return words;
}
