#include "devices/link_socket.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    NO_SOCKET = -1,
    WAITING_CLIENTS = 4
};

static bool stop_blocking(int descriptor) {
    return fcntl(descriptor, F_SETFL, O_NONBLOCK) == 0;
}

static bool switch_on(int descriptor, int level, int option) {
    const int on = 1;
    return setsockopt(descriptor, level, option, &on, sizeof on) == 0;
}

static bool would_block(void) {
    return errno == EAGAIN || errno == EINTR;
}

bool unicycle_link_socket_open(unicycle_link_socket *link, uint16_t port, unicycle_error *error) {
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (listener < 0 || !switch_on(listener, SOL_SOCKET, SO_REUSEADDR) ||
        bind(listener, (struct sockaddr *)&address, size) != 0 ||
        listen(listener, WAITING_CLIENTS) != 0 || !stop_blocking(listener) ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0) {
        unicycle_fail(error, "cannot listen on 127.0.0.1:%u: %s", port, strerror(errno));
        if (listener >= 0) {
            close(listener);
        }
        return false;
    }
    *link = (unicycle_link_socket){
        .port = ntohs(address.sin_port), .listener = listener, .client = NO_SOCKET};
    return true;
}

static void drop_client(unicycle_link_socket *link) {
    if (link->client != NO_SOCKET) {
        close(link->client);
    }
    link->client = NO_SOCKET;
    link->client_done = false;
    link->unsent_count = 0;
}

static void send_unsent(unicycle_link_socket *link) {
    if (link->unsent_count == 0) {
        return;
    }
    const ssize_t sent = send(link->client, link->unsent, link->unsent_count, MSG_NOSIGNAL);
    if (sent >= 0) {
        link->unsent_count -= (size_t)sent;
        memmove(link->unsent, link->unsent + sent, link->unsent_count);
    } else if (!would_block()) {
        drop_client(link);
    }
}

static void admit_client(unicycle_link_socket *link) {
    const int client = accept(link->listener, NULL, NULL);
    if (client < 0) {
        return;
    }
    drop_client(link);
    link->client = client;
    if (!stop_blocking(client) || !switch_on(client, IPPROTO_TCP, TCP_NODELAY)) {
        drop_client(link);
    }
}

void unicycle_link_socket_close(unicycle_link_socket *link) {
    send_unsent(link);
    drop_client(link);
    close(link->listener);
}

size_t unicycle_link_socket_read(unicycle_link_socket *link, char *bytes, size_t capacity) {
    send_unsent(link);
    if (link->client == NO_SOCKET || link->client_done) {
        admit_client(link);
    }
    if (link->client == NO_SOCKET || link->client_done || capacity == 0) {
        return 0;
    }
    const ssize_t count = recv(link->client, bytes, capacity, 0);
    if (count < 0 && !would_block()) {
        drop_client(link);
    }
    link->client_done = count == 0;
    return count > 0 ? (size_t)count : 0;
}

bool unicycle_link_socket_write(unicycle_link_socket *link, const char *bytes, size_t count) {
    if (link->client == NO_SOCKET) {
        return true;
    }
    if (count > sizeof link->unsent - link->unsent_count) {
        return false;
    }
    memcpy(link->unsent + link->unsent_count, bytes, count);
    link->unsent_count += count;
    send_unsent(link);
    return true;
}
