/* Finds the known name that a mistyped one most likely stands for. */
#ifndef UNICYCLE_SUPPORT_SUGGESTION_H
#define UNICYCLE_SUPPORT_SUGGESTION_H

#include <stddef.h>

/* Set `typed` and zero the rest, then offer each known name. */
typedef struct unicycle_suggestion {
    const char *typed;
    const char *best; /* null while nothing is close */
    size_t distance;
} unicycle_suggestion;

void unicycle_suggestion_offer(unicycle_suggestion *suggestion, const char *known);

#endif
