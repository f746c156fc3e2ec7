/* Lets the client of a simulated robot's link give orders to the person beside it.
 *
 * A line that starts with '@' is an order, and never reaches the robot. What the person has to say
 * goes out as "# person_NAME VALUE", which no reader takes for the end of a reply. */
#ifndef UNICYCLE_PERSON_LINK_H
#define UNICYCLE_PERSON_LINK_H

#include "devices/link_socket.h"
#include "scenario/scenario.h"

#define UNICYCLE_MAX_ORDER_LENGTH 80

/* Start from zeros. */
typedef struct unicycle_person_link {
    bool mid_line; /* of the robot's */
    size_t length; /* of the order so far, with its '@'; may be more than fits */
    char order[UNICYCLE_MAX_ORDER_LENGTH + 1];
    char told[64]; /* what the client last heard of the switch and the hand */
} unicycle_person_link;

/* Takes the place of unicycle_link_socket_read(), and is just that unless the plan takes orders. */
size_t unicycle_person_link_read(unicycle_person_link *link, unicycle_link_socket *socket,
                                 unicycle_scenario *scenario, char *bytes, size_t capacity);

#endif
