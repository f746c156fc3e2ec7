/* Cuts a name into words, and knows what the words of IMU logs mean. */
#ifndef TOOLS_LOG_WORDS_H
#define TOOLS_LOG_WORDS_H

#include <stdbool.h>
#include <stddef.h>

#define LOG_MAX_WORDS 24
#define LOG_WORD_BYTES 32

typedef enum log_meaning {
    LOG_WORD_UNKNOWN,
    LOG_WORD_AXIS,
    LOG_WORD_ACCEL,
    LOG_WORD_ACCEL_LETTER, /* too short to count among unknown words */
    LOG_WORD_GYRO,
    LOG_WORD_GYRO_LETTER,
    LOG_WORD_ANGULAR,
    LOG_WORD_RATE,
    LOG_WORD_TIME,
    LOG_WORD_TIME_UNIT, /* one that names a time by itself */
    LOG_WORD_TICKS,
    LOG_WORD_COUNTER,
    LOG_WORD_INSTANCE,
    LOG_WORD_BETTER, /* marks the better of two such columns */
    LOG_WORD_WORSE,
    LOG_WORD_OTHER, /* makes the column something else: a bias, a variance, another sensor's */
    LOG_WORD_FILLER,
    LOG_MEANINGS
} log_meaning;

/* In lower case. A number is a word. */
typedef struct log_words {
    char items[LOG_MAX_WORDS][LOG_WORD_BYTES];
    size_t count;
} log_words;

/* Cuts at signs, at digits, between known words that are run together, and at capitals. */
log_words log_words_split(const char *text, size_t length);

log_meaning log_word_meaning(const char *word);

/* Whether `word` is in `list`, where each word has a space on both sides. */
bool log_word_is_in(const char *word, const char *list);

#endif
