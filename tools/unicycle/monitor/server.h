/* Serves the live page to this computer alone. */
#ifndef TOOLS_UNICYCLE_MONITOR_SERVER_H
#define TOOLS_UNICYCLE_MONITOR_SERVER_H

#include "monitor/shared_state.h"

typedef struct server {
    struct MHD_Daemon *daemon;
    uint16_t port;
} server;

/* Listens on 127.0.0.1, in threads of its own. Port 0 takes any that is free. */
bool server_start(server *web, uint16_t port, shared_state *shared, unicycle_error *error);

/* Harmless on a zeroed server. */
void server_stop(server *web);

#endif
