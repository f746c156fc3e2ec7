/* Shares the robot's console between the user, the monitor's own questions and the driving.
 *
 * The console answers in order, and ends each reply with "ok" or an error. So a queue of what has
 * been sent tells whose reply a line is. */
#ifndef TOOLS_UNICYCLE_MONITOR_CONVERSATION_H
#define TOOLS_UNICYCLE_MONITOR_CONVERSATION_H

#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stdint.h>

#define MAX_COMMAND_LENGTH 55 /* the console's own limit */
#define MAX_REPLY_BYTES 4096  /* further lines are left out, but never the last */
#define MAX_ANSWER_BYTES 1024
#define KEPT_EXCHANGES 64
#define MAX_UNANSWERED 16

typedef enum asker {
    ASKER_MONITOR,
    ASKER_DRIVER,
    ASKER_USER
} asker;

/* A user's command and its reply. They are numbered from 1. */
typedef struct exchange {
    char command[MAX_COMMAND_LENGTH + 1];
    char lines[MAX_REPLY_BYTES];   /* without their "# ", each ended by '\n' */
    char answer[MAX_ANSWER_BYTES]; /* the last line; empty until it has come */
} exchange;

typedef struct question {
    asker from;
    uint64_t number; /* of a user's exchange */
} question;

/* Start from zeros. */
typedef struct conversation {
    question unanswered[MAX_UNANSWERED]; /* the oldest first */
    size_t unanswered_count;
    uint64_t deadline_us; /* for the next line of the oldest */

    uint64_t exchange_count;
    exchange exchanges[KEPT_EXCHANGES];
    uint64_t procedure; /* the latest exchange that led a person through steps; 0 for none */
    uint64_t order;     /* the one that a simulated person has yet to answer; 0 for none */
    char drive_answer[MAX_ANSWER_BYTES];
} conversation;

/* Notes a command that has been sent. Returns the number of the exchange, if it is the user's. */
uint64_t conversation_note(conversation *talk, asker from, const char *command, uint64_t now_us);

/* Takes a line of a reply. Returns whether it tells of the robot's or the person's status. */
bool conversation_hear(conversation *talk, const char *line, uint64_t now_us);

/* Ends all that is unanswered with an error: at once, or if its time is up. */
void conversation_abandon(conversation *talk, const char *why);
void conversation_watch(conversation *talk, uint64_t now_us);

size_t conversation_unanswered(const conversation *talk, asker from);

/* A self-test or calibration is under way, and the console answers nothing else. */
bool conversation_is_in_procedure(const conversation *talk);

/* Null if that exchange is not kept. */
const exchange *conversation_exchange(const conversation *talk, uint64_t number);
cJSON *conversation_exchange_json(const conversation *talk, uint64_t number);

#endif
