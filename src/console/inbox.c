#include "inbox.h"

#include <string.h>

#define DELETE '\x7f'

#define STOP_LETTERS ((uint32_t)'s' << 24 | (uint32_t)'t' << 16 | (uint32_t)'o' << 8 | 'p')

static const char stop[] = "stop";

size_t unicycle_inbox_room(const unicycle_inbox *inbox) {
    /* A rejected line takes two bytes even if nothing is left of it. */
    const size_t used = (size_t)inbox->queued + inbox->typed + 1;
    return used < UNICYCLE_INBOX_QUEUE_BYTES ? UNICYCLE_INBOX_QUEUE_BYTES - used : 0;
}

static bool end_line(unicycle_inbox *inbox) {
    size_t length = inbox->typed;
    if (length > 0 && inbox->line[length - 1] == ' ') {
        length--;
    }
    /* Noise, or half a line that someone else left, must not disable a `stop` typed after it. */
    if (inbox->last_letters == STOP_LETTERS) {
        memcpy(inbox->line, stop, sizeof stop);
        length = sizeof stop - 1;
    } else if (inbox->junk) {
        inbox->line[0] = UNICYCLE_INBOX_JUNK[0];
        length = 1;
    }
    inbox->line[length] = '\0';
    inbox->typed = 0;
    inbox->last_letters = 0;
    inbox->junk = false;
    if (length == 0) {
        return false;
    }
    const bool is_stop = memcmp(inbox->line, stop, sizeof stop) == 0;
    inbox->stops += is_stop;
    if (inbox->overflowed == 0 && inbox->queued + length < UNICYCLE_INBOX_QUEUE_BYTES) {
        memcpy(inbox->queue + inbox->queued, inbox->line, length + 1);
        inbox->queued = (uint8_t)(inbox->queued + length + 1);
    } else {
        inbox->overflowed += !is_stop;
    }
    return is_stop;
}

bool unicycle_inbox_take(unicycle_inbox *inbox, char byte) {
    if (byte == '\r' || byte == '\n') {
        return end_line(inbox);
    }
    if (byte == '\b' || byte == DELETE) {
        inbox->typed = (uint8_t)(inbox->typed - (inbox->typed > 0));
        inbox->last_letters >>= 8;
        return false;
    }
    uint8_t letter = byte == '\t' ? ' ' : (uint8_t)byte;
    if (letter >= 'A' && letter <= 'Z') {
        letter = (uint8_t)(letter - 'A' + 'a');
    }
    if (letter != ' ') {
        inbox->last_letters = inbox->last_letters << 8 | letter;
    }
    if (letter == ' ' && (inbox->typed == 0 || inbox->line[inbox->typed - 1] == ' ')) {
        return false;
    }
    if (letter < ' ' || letter > '~' || inbox->typed == UNICYCLE_INBOX_LINE_BYTES - 1) {
        inbox->junk = true;
    } else {
        inbox->line[inbox->typed++] = (char)letter;
    }
    return false;
}

const char *unicycle_inbox_front(const unicycle_inbox *inbox) {
    if (inbox->queued > 0) {
        return inbox->queue;
    }
    if (inbox->overflowed > 0) {
        return UNICYCLE_INBOX_NO_ROOM;
    }
    return inbox->stops > 0 ? stop : NULL;
}

static void drop_front(unicycle_inbox *inbox) {
    const size_t size = strlen(inbox->queue) + 1;
    inbox->queued = (uint8_t)(inbox->queued - size);
    memmove(inbox->queue, inbox->queue + size, inbox->queued);
}

void unicycle_inbox_pop(unicycle_inbox *inbox) {
    if (inbox->queued > 0) {
        inbox->stops -= memcmp(inbox->queue, stop, sizeof stop) == 0;
        drop_front(inbox);
    } else if (inbox->overflowed > 0) {
        inbox->overflowed--;
    } else {
        inbox->stops--;
    }
}
