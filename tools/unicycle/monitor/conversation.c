#include "monitor/conversation.h"

#include "report/json_text.h"

#include <stdio.h>
#include <string.h>

enum {
    PATIENCE_US = 2000000,
    USER_PATIENCE_US = 7000000, /* a `save` erases a sector of flash */
    STEP_PATIENCE_US = 65000000 /* the robot itself gives up a step after 60 s */
};

static const char *after(const char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0 ? line + strlen(start) : NULL;
}

static exchange *slot(conversation *talk, uint64_t number) {
    return &talk->exchanges[number % KEPT_EXCHANGES];
}

const exchange *conversation_exchange(const conversation *talk, uint64_t number) {
    const bool kept = number > 0 && number <= talk->exchange_count &&
                      talk->exchange_count - number < KEPT_EXCHANGES;
    return kept ? &talk->exchanges[number % KEPT_EXCHANGES] : NULL;
}

static void conclude(conversation *talk, uint64_t number, const char *start, const char *words) {
    if (conversation_exchange(talk, number)) {
        snprintf(slot(talk, number)->answer, MAX_ANSWER_BYTES, "%s%s", start, words);
    }
}

bool conversation_is_in_procedure(const conversation *talk) {
    return talk->unanswered_count > 0 && talk->procedure != 0 &&
           talk->unanswered[0].number == talk->procedure;
}

/* Nothing but a stop is sent during a procedure, and that ends it at once. */
static void wait_for_next_line(conversation *talk, uint64_t now_us) {
    if (conversation_is_in_procedure(talk)) {
        talk->deadline_us = now_us + (talk->unanswered_count == 1 ? STEP_PATIENCE_US : PATIENCE_US);
    } else {
        const bool users = talk->unanswered[0].from == ASKER_USER;
        talk->deadline_us = now_us + (users ? USER_PATIENCE_US : PATIENCE_US);
    }
}

uint64_t conversation_note(conversation *talk, asker from, const char *command, uint64_t now_us) {
    const uint64_t number = from == ASKER_USER ? ++talk->exchange_count : 0;
    if (number != 0) {
        memset(slot(talk, number), 0, sizeof(exchange));
        snprintf(slot(talk, number)->command, MAX_COMMAND_LENGTH + 1, "%s", command);
    }
    if (command[0] == '@') {
        conclude(talk, talk->order, "error: ", "no answer");
        talk->order = number;
        return number;
    }
    if (talk->unanswered_count == MAX_UNANSWERED) {
        conversation_abandon(talk, "no answer");
    }
    talk->unanswered[talk->unanswered_count++] = (question){from, number};
    if (talk->unanswered_count == 1 || conversation_is_in_procedure(talk)) {
        wait_for_next_line(talk, now_us);
    }
    return number;
}

static void add_line(conversation *talk, uint64_t number, const char *words) {
    char *lines = slot(talk, number)->lines;
    const size_t used = strlen(lines);
    if (conversation_exchange(talk, number) && used + strlen(words) + 1 < MAX_REPLY_BYTES) {
        snprintf(lines + used, MAX_REPLY_BYTES - used, "%s\n", words);
    }
    if (after(words, "step ")) {
        talk->procedure = number;
    }
}

bool conversation_hear(conversation *talk, const char *line, uint64_t now_us) {
    const char *persons = after(line, "# person_answer ");
    if (persons) {
        conclude(talk, talk->order, strcmp(persons, "ok") == 0 ? "" : "error: ", persons);
        talk->order = 0;
        return false;
    }
    if (talk->unanswered_count == 0 || after(line, "# person_")) {
        return true;
    }
    const question oldest = talk->unanswered[0];
    if (line[0] != '#') {
        conclude(talk, oldest.number, "", line);
        if (oldest.from == ASKER_DRIVER) {
            snprintf(talk->drive_answer, sizeof talk->drive_answer, "%s", line);
        }
        talk->unanswered_count--;
        memmove(talk->unanswered, talk->unanswered + 1, talk->unanswered_count * sizeof(question));
    } else if (oldest.from == ASKER_USER) {
        add_line(talk, oldest.number, line + strspn(line, "# "));
    }
    wait_for_next_line(talk, now_us);
    return oldest.from != ASKER_USER;
}

void conversation_abandon(conversation *talk, const char *why) {
    for (size_t i = 0; i < talk->unanswered_count; i++) {
        conclude(talk, talk->unanswered[i].number, "error: ", why);
    }
    conclude(talk, talk->order, "error: ", why);
    talk->unanswered_count = 0;
    talk->order = 0;
}

void conversation_watch(conversation *talk, uint64_t now_us) {
    if (talk->unanswered_count > 0 && now_us > talk->deadline_us) {
        conversation_abandon(talk, "no answer");
    }
}

size_t conversation_unanswered(const conversation *talk, asker from) {
    size_t count = 0;
    for (size_t i = 0; i < talk->unanswered_count; i++) {
        count += talk->unanswered[i].from == from;
    }
    return count;
}

cJSON *conversation_exchange_json(const conversation *talk, uint64_t number) {
    const exchange *kept = conversation_exchange(talk, number);
    if (!kept) {
        return cJSON_CreateNull();
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "number", (double)number);
    cJSON_AddItemToObject(json, "command", sentence("%s", kept->command));
    cJSON_AddItemToObject(json, "answer", sentence("%s", kept->answer));
    cJSON *lines = cJSON_AddArrayToObject(json, "lines");
    for (const char *line = kept->lines; lines && *line != '\0'; line = strchr(line, '\n') + 1) {
        cJSON_AddItemToArray(lines, sentence("%.*s", (int)strcspn(line, "\n"), line));
    }
    return json;
}
