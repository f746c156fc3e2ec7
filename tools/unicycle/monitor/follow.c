#include "monitor/follow.h"

#include "devices/clock.h"
#include "devices/interrupt.h"
#include "monitor/sending.h"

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

static void say(shared_state *shared, const char *command) {
    pthread_mutex_lock(&shared->lock);
    shared_state_say(shared, ASKER_MONITOR, command);
    pthread_mutex_unlock(&shared->lock);
}

/* Replies displace the raw stream, and an older firmware's telemetry. So the robot is asked only
 * for what it is not already sending, or what a page is there to show. Returns whether it was. */
static bool ask_for_more(shared_state *shared, bool raw, uint64_t quiet_us) {
    pthread_mutex_lock(&shared->lock);
    const uint64_t now_us = unicycle_wall_us();
    const view *seen = &shared->seen;
    const bool watched = !raw && now_us - shared->watched_us < ASK_EVERY_US;
    conversation_watch(&shared->talk, now_us);
    const char *command = NULL;
    if (shared->talk.unanswered_count == 0 && quiet_us >= ASK_EVERY_US / (watched ? 2 : 1)) {
        if (watched || now_us - seen->row_us >= ASK_EVERY_US) {
            command = "status";
        } else if (raw && !log_row_has(&seen->source.before, LOG_REACTION_ENCODER, 1)) {
            command = "stream raw"; /* a reboot has ended it */
        }
    }
    const bool asked = command && shared_state_say(shared, ASKER_MONITOR, command);
    pthread_mutex_unlock(&shared->lock);
    return asked;
}

/* A robot that waits for a person, or saves, may rightly say nothing. */
static bool owes_user_an_answer(shared_state *shared) {
    pthread_mutex_lock(&shared->lock);
    const bool owes = conversation_unanswered(&shared->talk, ASKER_USER) > 0;
    pthread_mutex_unlock(&shared->lock);
    return owes;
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
        } else if (now_us - heard_us > SILENCE_US && !address->is_serial &&
                   !owes_user_an_answer(lines->shared)) {
            return "no answer for 5 s";
        }
        end_lapsed_drive(lines->shared, now_us);
        if (ask_for_more(lines->shared, raw, now_us - asked_us)) {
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
    shared->halt = NULL;
    conversation_abandon(&shared->talk, "the link was lost");
    if (link != LINK_CLOSED) {
        view_begin_session(seen);
    }
    seen->connected = link != LINK_CLOSED;
    unicycle_fail(&seen->trouble, "%s", trouble ? trouble : "");
    pthread_mutex_unlock(&shared->lock);
}

static void use_link(int link, const link_address *address, bool raw, line_reader *lines) {
    set_link(lines->shared, link, NULL);
    if (raw) {
        say(lines->shared, "\nstream raw");
    }
    const char *trouble = read_link(address, raw, lines);
    end_lapsed_drive(lines->shared, UINT64_MAX);
    if (raw && !trouble) {
        say(lines->shared, "\nstream telemetry");
    }
    set_link(lines->shared, LINK_CLOSED, trouble);
    line_reader_cut(lines);
    close(link);
}

bool follow_link(const link_address *address, bool raw, line_reader *lines, uint16_t page_port,
                 unicycle_error *error) {
    for (bool first = true; !unicycle_interrupted(); first = false) {
        bool mistaken = false;
        unicycle_error cause;
        const int link = link_open(address, &mistaken, &cause);
        if (first && link == LINK_CLOSED && mistaken) {
            return unicycle_fail(error, "%s: %s", address->text, cause.text);
        }
        if (first) {
            printf("live page at http://127.0.0.1:%u/ (Ctrl-C ends)\n", page_port);
            fflush(stdout);
        }
        if (link != LINK_CLOSED) {
            use_link(link, address, raw, lines);
        } else {
            set_link(lines->shared, LINK_CLOSED, cause.text);
        }
        poll(NULL, 0, unicycle_interrupted() ? 0 : RETRY_MS);
    }
    return true;
}
