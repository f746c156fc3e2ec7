/* Turns the link's bytes into a queue of command lines, and spots `stop` ahead of its turn. */
#ifndef UNICYCLE_INBOX_H
#define UNICYCLE_INBOX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UNICYCLE_INBOX_LINE_BYTES 56 /* with the terminator */
#define UNICYCLE_INBOX_QUEUE_BYTES 96

/* What stands in the queue for a line that was rejected. Neither can be typed. */
#define UNICYCLE_INBOX_JUNK "\1"
#define UNICYCLE_INBOX_NO_ROOM "\2"

/* All zeros is empty. Lines are kept in lower case, with single spaces between their words. */
typedef struct unicycle_inbox {
    uint32_t stops;        /* `stop` lines that have arrived and are not answered yet */
    uint32_t overflowed;   /* other lines that came after the queue was full */
    uint32_t last_letters; /* the last four of `line`, even if it overflowed */
    uint8_t typed;         /* the length of `line` */
    uint8_t queued;        /* the bytes in `queue` */
    bool junk;             /* `line` was too long, or is not text */
    char line[UNICYCLE_INBOX_LINE_BYTES];
    char queue[UNICYCLE_INBOX_QUEUE_BYTES];
} unicycle_inbox;

/* How many more bytes are sure to fit. */
size_t unicycle_inbox_room(const unicycle_inbox *inbox);

/* No line waits, nor a part of one. */
static inline bool unicycle_inbox_is_empty(const unicycle_inbox *inbox) {
    return inbox->queued == 0 && inbox->typed == 0 && inbox->overflowed == 0;
}

/* True if this byte ends a `stop` line. */
bool unicycle_inbox_take(unicycle_inbox *inbox, char byte);

/* The oldest line, or null. It stays the same until unicycle_inbox_pop(). */
const char *unicycle_inbox_front(const unicycle_inbox *inbox);
void unicycle_inbox_pop(unicycle_inbox *inbox);

#endif
