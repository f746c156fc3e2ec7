/* What the thread that follows the link shares with those that serve the page. */
#ifndef TOOLS_UNICYCLE_MONITOR_STATION_H
#define TOOLS_UNICYCLE_MONITOR_STATION_H

#include "monitor/view.h"

#include <pthread.h>

/* Nobody waits for a disk or a network while holding the lock, so a stop goes out at once. */
typedef struct station {
    pthread_mutex_t lock;
    int link;       /* LINK_CLOSED while there is none */
    uint64_t ok_us; /* when the console last answered "ok" */
    view seen;
} station;

typedef enum stop_result {
    STOP_CONFIRMED, /* the robot has since answered, and said that it is disarmed */
    STOP_UNCONFIRMED,
    STOP_NOT_SENT
} stop_result;

/* Null if memory runs out. */
station *station_create(const char *address, const unicycle_robot *robot);
void station_destroy(station *shared);

cJSON *station_json(station *shared, uint64_t from_row);

/* Sends a command to the robot's console. */
bool station_send(station *shared, const char *lines);

/* Waits up to 2 s for the answer. A stop that cannot be sent now is not kept for later. */
stop_result station_stop(station *shared);

#endif
