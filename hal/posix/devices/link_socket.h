/* The robot's link as a TCP server on the loopback address. It serves one client at a time, and no
 * call waits. */
#ifndef UNICYCLE_DEVICES_LINK_SOCKET_H
#define UNICYCLE_DEVICES_LINK_SOCKET_H

#include "support/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct unicycle_link_socket {
    uint16_t port; /* the one in use */
    int listener;
    int client;       /* -1 without one */
    bool client_done; /* it will send no more, so the next one may take its place */
    size_t unsent_count;
    char unsent[4096];
} unicycle_link_socket;

/* Port 0 picks a free one. */
bool unicycle_link_socket_open(unicycle_link_socket *link, uint16_t port, unicycle_error *error);
void unicycle_link_socket_close(unicycle_link_socket *link);

/* Also lets a waiting client in and sends what is left over, so call it every tick. */
size_t unicycle_link_socket_read(unicycle_link_socket *link, char *bytes, size_t capacity);

/* Takes all the bytes or, while the client lags, none. Without a client they are lost, as they are
 * in a WiFi module. */
bool unicycle_link_socket_write(unicycle_link_socket *link, const char *bytes, size_t count);

#endif
