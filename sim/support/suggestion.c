#include "support/suggestion.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum {
    MAX_NAME_LENGTH = 63
};

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Levenshtein's distance, blind to letter case. */
static size_t edit_distance(const char *typed, const char *known, size_t known_length) {
    size_t row[MAX_NAME_LENGTH + 1];
    for (size_t j = 0; j <= known_length; j++) {
        row[j] = j;
    }
    for (const char *at = typed; *at; at++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= known_length; j++) {
            const bool differs =
                tolower((unsigned char)*at) != tolower((unsigned char)known[j - 1]);
            const size_t best = smaller(diagonal + differs, smaller(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[known_length];
}

void unicycle_suggestion_offer(unicycle_suggestion *suggestion, const char *known) {
    const size_t length = strnlen(known, MAX_NAME_LENGTH);
    const size_t distance = edit_distance(suggestion->typed, known, length);
    if (distance <= (length + 1) / 2 && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = known;
        suggestion->distance = distance;
    }
}
