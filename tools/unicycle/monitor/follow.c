#include "monitor/follow.h"

#include "devices/clock.h"
#include "devices/interrupt.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    WAKE_MS = 100,
    RETRY_MS = 500,
    ASK_EVERY_US = 1000000,
    SILENCE_US = 5000000 /* WiFi can drop without the connection ever closing */
};

/* Replies displace telemetry, so the robot is asked only for what it is not already sending. Only
 * this thread writes the view, and so it reads without the lock. */
static void ask_for_more(shared_state *shared, bool raw, uint64_t now_us) {
    const view *seen = &shared->seen;
    if (now_us - seen->row_us >= ASK_EVERY_US) {
        shared_state_send(shared, "\nstatus\n");
    } else if (raw && !log_row_has(&seen->source.before, LOG_REACTION_ENCODER, 1)) {
        shared_state_send(shared, "\nstream raw\n"); /* a reboot has ended it */
    }
}

/* Returns why the link was lost, or null after Ctrl-C. */
static const char *read_link(const link_address *address, bool raw, line_reader *lines) {
    struct pollfd readable = {.fd = lines->shared->link, .events = POLLIN};
    uint64_t heard_us = unicycle_wall_us();
    uint64_t asked_us = heard_us;
    while (!unicycle_interrupted()) {
        const bool ready = poll(&readable, 1, WAKE_MS) == 1;
        const uint64_t now_us = unicycle_wall_us();
        if (ready) {
            char bytes[LINE_READER_MAX_LINE_BYTES];
            const ssize_t count = read(readable.fd, bytes, sizeof bytes);
            if (count == 0 || (count < 0 && errno != EAGAIN)) {
                return count == 0 ? "closed at the other end" : strerror(errno);
            }
            line_reader_take(lines, bytes, count > 0 ? (size_t)count : 0);
            heard_us = now_us;
        } else if (now_us - heard_us > SILENCE_US && !address->is_serial) {
            return "no answer for 5 s";
        }
        if (now_us - asked_us >= ASK_EVERY_US) {
            ask_for_more(lines->shared, raw, unicycle_wall_us());
            asked_us = now_us;
        }
    }
    return NULL;
}

/* Tells the page, and the terminal if it is news. */
static void set_link(shared_state *shared, int link, const char *trouble) {
    view *seen = &shared->seen;
    if (link != LINK_CLOSED) {
        fprintf(stderr, "connected to %s\n", seen->address);
    } else if (trouble && strcmp(trouble, seen->trouble.text) != 0) {
        fprintf(stderr, "warning: %s: %s; trying again\n", seen->address, trouble);
    }
    pthread_mutex_lock(&shared->lock);
    shared->link = link;
    seen->connected = link != LINK_CLOSED;
    unicycle_fail(&seen->trouble, "%s", trouble ? trouble : "");
    pthread_mutex_unlock(&shared->lock);
}

static void use_link(int link, const link_address *address, bool raw, line_reader *lines) {
    set_link(lines->shared, link, NULL);
    if (raw) {
        shared_state_send(lines->shared, "\nstream raw\n");
    }
    const char *trouble = read_link(address, raw, lines);
    if (raw && !trouble) {
        shared_state_send(lines->shared, "\nstream telemetry\n");
    }
    set_link(lines->shared, LINK_CLOSED, trouble);
    line_reader_cut(lines);
    close(link);
}

bool follow_link(const link_address *address, bool raw, line_reader *lines, unicycle_error *error) {
    for (bool first = true; !unicycle_interrupted(); first = false) {
        bool mistaken = false;
        unicycle_error cause;
        const int link = link_open(address, &mistaken, &cause);
        if (link != LINK_CLOSED) {
            use_link(link, address, raw, lines);
        } else if (first && mistaken) {
            return unicycle_fail(error, "%s: %s", address->text, cause.text);
        } else {
            set_link(lines->shared, LINK_CLOSED, cause.text);
        }
        poll(NULL, 0, unicycle_interrupted() ? 0 : RETRY_MS);
    }
    return true;
}
