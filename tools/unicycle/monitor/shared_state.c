#include "monitor/shared_state.h"

#include "devices/clock.h"
#include "monitor/link.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

enum {
    STOP_ATTEMPTS = 4, /* a noisy link may garble one */
    CHECKS_PER_ATTEMPT = 50,
    CHECK_EVERY_MS = 10
};

shared_state *shared_state_create(const char *address, const unicycle_robot *robot) {
    shared_state *shared = calloc(1, sizeof *shared);
    if (!shared || pthread_mutex_init(&shared->lock, NULL) != 0) {
        free(shared);
        return NULL;
    }
    shared->link = LINK_CLOSED;
    view_init(&shared->seen, address, robot);
    return shared;
}

void shared_state_destroy(shared_state *shared) {
    if (shared) {
        pthread_mutex_destroy(&shared->lock);
    }
    free(shared);
}

cJSON *shared_state_json(shared_state *shared, uint64_t from_row) {
    pthread_mutex_lock(&shared->lock);
    cJSON *json = view_json(&shared->seen, from_row, unicycle_wall_us());
    pthread_mutex_unlock(&shared->lock);
    return json;
}

bool shared_state_send(shared_state *shared, const char *lines) {
    pthread_mutex_lock(&shared->lock);
    const bool sent = link_send(shared->link, lines);
    pthread_mutex_unlock(&shared->lock);
    return sent;
}

/* A row alone proves nothing, for it may have been on its way before the stop. */
static bool has_stopped(shared_state *shared, uint64_t asked_us) {
    pthread_mutex_lock(&shared->lock);
    const bool stopped = shared->ok_us > asked_us && shared->seen.armed_told_us > asked_us &&
                         strcmp(shared->seen.facts[FACT_ARMED], "0") == 0;
    pthread_mutex_unlock(&shared->lock);
    return stopped;
}

stop_result shared_state_stop(shared_state *shared) {
    const uint64_t asked_us = unicycle_wall_us();
    for (int attempt = 0; attempt < STOP_ATTEMPTS; attempt++) {
        /* The first line end clears away any noise that the console has taken for typing. */
        if (!shared_state_send(shared, "\nstop\nstatus\n")) {
            return attempt == 0 ? STOP_NOT_SENT : STOP_UNCONFIRMED;
        }
        for (int check = 0; check < CHECKS_PER_ATTEMPT; check++) {
            poll(NULL, 0, CHECK_EVERY_MS);
            if (has_stopped(shared, asked_us)) {
                return STOP_CONFIRMED;
            }
        }
    }
    return STOP_UNCONFIRMED;
}
