/* What the thread that follows the link shares with those that serve the page. */
#ifndef TOOLS_UNICYCLE_MONITOR_SHARED_STATE_H
#define TOOLS_UNICYCLE_MONITOR_SHARED_STATE_H

#include "monitor/view.h"

#include <pthread.h>

/* Nobody waits for a disk or a network while holding the lock, so a stop goes out at once. */
typedef struct shared_state {
    pthread_mutex_t lock;
    int link;       /* LINK_CLOSED while there is none */
    uint64_t ok_us; /* when the console last answered "ok" */
    view seen;
} shared_state;

typedef enum stop_result {
    STOP_CONFIRMED, /* the robot has since answered, and said that it is disarmed */
    STOP_UNCONFIRMED,
    STOP_NOT_SENT
} stop_result;

/* Null if memory runs out. */
shared_state *shared_state_create(const char *address, const unicycle_robot *robot);
void shared_state_destroy(shared_state *shared);

cJSON *shared_state_json(shared_state *shared, uint64_t from_row);

/* Sends a command to the robot's console. */
bool shared_state_send(shared_state *shared, const char *lines);

/* Waits up to 2 s for the answer. A stop that cannot be sent now is not kept for later. */
stop_result shared_state_stop(shared_state *shared);

#endif
