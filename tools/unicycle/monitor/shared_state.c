#include "monitor/shared_state.h"

#include "devices/clock.h"
#include "monitor/link.h"
#include "report/json_text.h"

#include <stdio.h>
#include <stdlib.h>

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

cJSON *shared_state_json(shared_state *shared, uint64_t from_row, bool whole_status) {
    pthread_mutex_lock(&shared->lock);
    const uint64_t now_us = unicycle_wall_us();
    const conversation *talk = &shared->talk;
    shared->watched_us = whole_status ? now_us : shared->watched_us;
    cJSON *json = view_json(&shared->seen, from_row, now_us);
    cJSON_AddItemToObject(json, "procedure", conversation_exchange_json(talk, talk->procedure));
    cJSON_AddItemToObject(json, "drive_answer", sentence("%s", talk->drive_answer));
    pthread_mutex_unlock(&shared->lock);
    return json;
}

bool shared_state_say(shared_state *shared, asker from, const char *command) {
    char line[MAX_COMMAND_LENGTH + sizeof "\n"];
    snprintf(line, sizeof line, "%s\n", command);
    const bool sent = link_send(shared->link, line);
    if (sent) {
        conversation_note(&shared->talk, from, command, unicycle_wall_us());
    }
    return sent;
}
