/* Opens the robot's link: a TCP connection or a serial device. */
#ifndef TOOLS_UNICYCLE_MONITOR_LINK_H
#define TOOLS_UNICYCLE_MONITOR_LINK_H

#include "support/options.h"

#define LINK_CLOSED (-1)
#define LINK_DEFAULT_BAUD 921600

typedef struct link_address {
    const char *text; /* as the user gave it; a device's path */
    bool is_serial;
    uint32_t baud;
    char host[256];
    const char *port;
} link_address;

/* Takes HOST:PORT, [IPV6]:PORT or a path, and leaves `baud`. A failure is bad usage. */
bool link_parse(link_address *address, const char *text, unicycle_error *error);

unicycle_option_setter link_set_baud; /* uint32_t */

/* Returns a descriptor that never blocks, or LINK_CLOSED. `mistaken` is then set if the address is
 * probably wrong, as against a robot that is merely off. */
int link_open(const link_address *address, bool *mistaken, unicycle_error *cause);

/* Sends all of `text` without waiting, or fails. */
bool link_send(int descriptor, const char *text);

#endif
