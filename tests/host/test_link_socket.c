#include "check.h"
#include "devices/link_socket.h"

#include <arpa/inet.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    PATIENCE_MS = 5000,
    LINE_BYTES = 333
};

static int open_link(void **state) {
    static unicycle_link_socket link;
    unicycle_error error;
    *state = &link;
    return unicycle_link_socket_open(&link, 0, &error) ? 0 : -1;
}

static int close_link(void **state) {
    unicycle_link_socket_close(*state);
    return 0;
}

static void await(int descriptor) {
    struct pollfd wanted = {.fd = descriptor, .events = POLLIN};
    assert_int_equal(poll(&wanted, 1, PATIENCE_MS), 1);
}

static void serve(unicycle_link_socket *link) {
    char byte = 0;
    assert_int_equal(unicycle_link_socket_read(link, &byte, 1), 0);
}

static int connect_to(unicycle_link_socket *link) {
    const struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(link->port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const int client = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(connect(client, (const struct sockaddr *)&address, sizeof address), 0);
    await(link->listener);
    serve(link);
    return client;
}

static void expect_greeting(unicycle_link_socket *link, int client) {
    char received[8] = "";
    assert_true(unicycle_link_socket_write(link, "hello\n", 6));
    await(client);
    assert_int_equal(recv(client, received, sizeof received - 1, 0), 6);
    assert_string_equal(received, "hello\n");
}

static void it_listens_on_the_loopback_address_only(void **state) {
    const unicycle_link_socket *link = *state;
    struct sockaddr_in address = {0};
    socklen_t size = sizeof address;
    assert_int_equal(getsockname(link->listener, (struct sockaddr *)&address, &size), 0);
    assert_string_equal(inet_ntoa(address.sin_addr), "127.0.0.1");
}

static void a_port_in_use_is_refused(void **state) {
    const unicycle_link_socket *link = *state;
    unicycle_link_socket second;
    unicycle_error error;
    assert_false(unicycle_link_socket_open(&second, link->port, &error));
    assert_contains(error.text, "in use");
}

static void a_client_that_has_finished_sending_still_gets_its_reply(void **state) {
    unicycle_link_socket *link = *state;
    const int client = connect_to(link);
    assert_int_equal(send(client, "status\n", 7, 0), 7);
    shutdown(client, SHUT_WR);
    char received[16] = "";
    await(link->client);
    assert_int_equal(unicycle_link_socket_read(link, received, sizeof received - 1), 7);
    assert_string_equal(received, "status\n");
    await(link->client);
    serve(link);
    expect_greeting(link, client);
    close(client);
}

static void the_next_client_is_served_when_one_leaves(void **state) {
    unicycle_link_socket *link = *state;
    close(connect_to(link));
    await(link->client);
    serve(link);
    const int client = connect_to(link);
    expect_greeting(link, client);
    close(client);
}

static void a_client_that_lags_loses_whole_lines_only(void **state) {
    unicycle_link_socket *link = *state;
    const int client = connect_to(link);
    char line[LINE_BYTES];
    memset(line, 'x', sizeof line);
    line[LINE_BYTES - 1] = '\n';
    size_t taken = 0;
    while (unicycle_link_socket_write(link, line, sizeof line)) {
        assert_between(++taken, 1, 1e6);
    }
    for (size_t place = 0; place < taken * LINE_BYTES;) {
        char received[4096];
        serve(link);
        await(client);
        const ssize_t count = recv(client, received, sizeof received, 0);
        assert_between(count, 1, taken * LINE_BYTES - place);
        for (ssize_t i = 0; i < count; i++) {
            assert_int_equal(received[i], line[place++ % LINE_BYTES]);
        }
    }
    expect_greeting(link, client);
    close(client);
}

#define WITH_A_LINK(test) cmocka_unit_test_setup_teardown(test, open_link, close_link)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_A_LINK(it_listens_on_the_loopback_address_only),
        WITH_A_LINK(a_port_in_use_is_refused),
        WITH_A_LINK(a_client_that_has_finished_sending_still_gets_its_reply),
        WITH_A_LINK(the_next_client_is_served_when_one_leaves),
        WITH_A_LINK(a_client_that_lags_loses_whole_lines_only),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
