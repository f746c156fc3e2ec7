/* What the thread that follows the link shares with those that serve the page. */
#ifndef TOOLS_UNICYCLE_MONITOR_SHARED_STATE_H
#define TOOLS_UNICYCLE_MONITOR_SHARED_STATE_H

#include "monitor/conversation.h"
#include "monitor/view.h"

#include <pthread.h>

/* Nobody waits for a disk or a network while holding the lock, so a stop goes out at once. */
typedef struct shared_state {
    pthread_mutex_t lock;
    int link;            /* LINK_CLOSED while there is none */
    uint64_t ok_us;      /* when the console last answered "ok" */
    uint64_t watched_us; /* when a page last asked for the whole status */
    const char *halt;    /* the command that ends the driving; null if there is none to end */
    uint64_t halt_at_us;
    view seen;
    conversation talk;
} shared_state;

/* Null if memory runs out. */
shared_state *shared_state_create(const char *address, const unicycle_robot *robot);
void shared_state_destroy(shared_state *shared);

/* With `whole_status`, the robot is asked for that from now on, until the page has gone. */
cJSON *shared_state_json(shared_state *shared, uint64_t from_row, bool whole_status);

/* Sends a command to the robot's console, and notes whose it is. The caller holds the lock. */
bool shared_state_say(shared_state *shared, asker from, const char *command);

#endif
