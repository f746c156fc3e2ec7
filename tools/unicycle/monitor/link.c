/* Hardware flow control, which has to be switched off, is not in POSIX. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "monitor/link.h"

#include "support/array.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

enum {
    CONNECT_PATIENCE_MS = 3000
};

static speed_t find_speed(uint32_t baud) {
    static const struct {
        uint32_t baud;
        speed_t speed;
    } speeds[] = {{9600, B9600},     {19200, B19200},   {38400, B38400},   {57600, B57600},
                  {115200, B115200}, {230400, B230400}, {460800, B460800}, {921600, B921600}};
    for (size_t i = 0; i < COUNT_OF(speeds); i++) {
        if (speeds[i].baud == baud) {
            return speeds[i].speed;
        }
    }
    return B0;
}

bool link_set_baud(void *field, const char *text, unicycle_error *error) {
    uint32_t *baud = field;
    return (unicycle_option_integer(text, 1, UINT32_MAX, baud, error) && find_speed(*baud) != B0) ||
           unicycle_fail(error, "'%s' is not one of the usual rates from 9600 to 921600", text);
}

bool link_parse(link_address *address, const char *text, unicycle_error *error) {
    address->text = text;
    address->is_serial = strchr(text, '/') != NULL && strstr(text, "://") == NULL;
    if (address->is_serial) {
        return true;
    }
    const char *colon = strrchr(text, ':');
    size_t length = colon ? (size_t)(colon - text) : 0;
    uint32_t port = 0;
    if (length == 0 || length >= sizeof address->host || strchr(text, '/') ||
        !unicycle_option_integer(colon + 1, 1, UINT16_MAX, &port, error)) {
        return unicycle_fail(error, "'%s' is neither HOST:PORT nor the path of a device", text);
    }
    if (text[0] == '[' && text[length - 1] == ']') {
        text++;
        length -= 2;
    }
    snprintf(address->host, sizeof address->host, "%.*s", (int)length, text);
    address->port = colon + 1;
    return true;
}

static int give_up(int descriptor, const char *why, unicycle_error *cause) {
    unicycle_fail(cause, "%s", why);
    if (descriptor != LINK_CLOSED) {
        close(descriptor);
    }
    return LINK_CLOSED;
}

static int open_serial(const link_address *address, unicycle_error *cause) {
    const int device = open(address->text, O_RDWR | O_NOCTTY | O_NONBLOCK);
    struct termios mode;
    if (device < 0) {
        return give_up(LINK_CLOSED, strerror(errno), cause);
    }
    if (tcgetattr(device, &mode) != 0) {
        return give_up(device, "not a serial device; `unicycle report` reads files", cause);
    }
    cfmakeraw(&mode);
    mode.c_cflag = (mode.c_cflag | CLOCAL | CREAD) & ~(tcflag_t)(CSTOPB | CRTSCTS);
    mode.c_iflag &= ~(tcflag_t)IXOFF;
    if (cfsetspeed(&mode, find_speed(address->baud)) != 0 ||
        tcsetattr(device, TCSANOW, &mode) != 0) {
        return give_up(device, strerror(errno), cause);
    }
    return device;
}

static int connect_to(const struct addrinfo *peer, unicycle_error *cause) {
    const int on = 1;
    const int link = socket(peer->ai_family, peer->ai_socktype, peer->ai_protocol);
    if (link < 0 || fcntl(link, F_SETFL, O_NONBLOCK) != 0 ||
        setsockopt(link, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) != 0 ||
        (connect(link, peer->ai_addr, peer->ai_addrlen) != 0 && errno != EINPROGRESS)) {
        return give_up(link, strerror(errno), cause);
    }
    struct pollfd writable = {.fd = link, .events = POLLOUT};
    int failure = ETIMEDOUT;
    socklen_t size = sizeof failure;
    if (poll(&writable, 1, CONNECT_PATIENCE_MS) == 1) {
        getsockopt(link, SOL_SOCKET, SO_ERROR, &failure, &size);
    }
    return failure == 0 ? link : give_up(link, strerror(failure), cause);
}

int link_open(const link_address *address, bool *mistaken, unicycle_error *cause) {
    *mistaken = true;
    if (address->is_serial) {
        return open_serial(address, cause);
    }
    const struct addrinfo wanted = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *peers = NULL;
    const int failure = getaddrinfo(address->host, address->port, &wanted, &peers);
    if (failure != 0) {
        return give_up(LINK_CLOSED, gai_strerror(failure), cause);
    }
    *mistaken = false;
    int link = LINK_CLOSED;
    for (const struct addrinfo *peer = peers; peer && link == LINK_CLOSED; peer = peer->ai_next) {
        link = connect_to(peer, cause);
    }
    freeaddrinfo(peers);
    return link;
}

bool link_send(int descriptor, const char *text) {
    if (descriptor == LINK_CLOSED) {
        return false;
    }
    const size_t length = strlen(text);
    /* SIGPIPE would end the monitor, where a lost link should not. */
    ssize_t sent = send(descriptor, text, length, MSG_NOSIGNAL);
    if (sent < 0 && errno == ENOTSOCK) {
        sent = write(descriptor, text, length);
    }
    return sent == (ssize_t)length;
}
