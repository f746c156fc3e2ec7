#include "person_link.h"

#include "scenario/orders.h"

#include <stdio.h>
#include <string.h>

static void obey(unicycle_person_link *link, unicycle_link_socket *socket,
                 unicycle_scenario *scenario) {
    unicycle_error error;
    bool ok =
        link->length <= UNICYCLE_MAX_ORDER_LENGTH ||
        unicycle_fail(&error, "an order has at most %d characters", UNICYCLE_MAX_ORDER_LENGTH);
    if (ok) {
        link->order[link->length] = '\0';
        ok = unicycle_order(scenario, link->order + 1, &error);
    }
    link->length = 0;
    char line[sizeof error.text + sizeof "# person_answer \r\n"];
    snprintf(line, sizeof line, "# person_answer %s\r\n", ok ? "ok" : error.text);
    unicycle_link_socket_write(socket, line, strlen(line));
}

static void tell_news(unicycle_person_link *link, unicycle_link_socket *socket,
                      const unicycle_scenario *scenario) {
    static const char *const grips[] = {[UNICYCLE_GRIP_NONE] = "off",
                                        [UNICYCLE_GRIP_HOLDING] = "holding",
                                        [UNICYCLE_GRIP_LIFTING] = "lifting"};
    char news[sizeof link->told];
    snprintf(news, sizeof news, "# person_switch %s\r\n# person_hand %s\r\n",
             scenario->run_switch ? "on" : "off", grips[scenario->grip]);
    if (strcmp(news, link->told) != 0 && unicycle_link_socket_write(socket, news, strlen(news))) {
        memcpy(link->told, news, sizeof news);
    }
}

size_t unicycle_person_link_read(unicycle_person_link *link, unicycle_link_socket *socket,
                                 unicycle_scenario *scenario, char *bytes, size_t capacity) {
    const size_t count = unicycle_link_socket_read(socket, bytes, capacity);
    if (!scenario->plan->takes_orders) {
        return count;
    }
    if (socket->client < 0 || socket->client_done) {
        *link = (unicycle_person_link){0}; /* the next client has heard nothing */
        return count;
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const bool ends = bytes[i] == '\r' || bytes[i] == '\n';
        if (link->length == 0 && (link->mid_line || bytes[i] != '@')) {
            link->mid_line = !ends;
            bytes[kept++] = bytes[i];
        } else if (ends) {
            obey(link, socket, scenario);
        } else if (link->length <= UNICYCLE_MAX_ORDER_LENGTH) {
            link->order[link->length++] = bytes[i];
        }
    }
    tell_news(link, socket, scenario);
    return kept;
}
