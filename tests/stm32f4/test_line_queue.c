#include "check.h"
#include "line_queue.h"

#include <stdio.h>
#include <string.h>

typedef struct ports {
    line_queue queues[2];
    uint8_t turn;
    char read[2 * LINE_QUEUE_BYTES + 1];
} ports;

static void type(ports *link, size_t port, const char *text) {
    for (; *text != '\0'; text++) {
        unicycle_line_queue_put(&link->queues[port], *text);
    }
}

static const char *take(ports *link, size_t capacity) {
    link->read[unicycle_line_queue_merge(link->queues, &link->turn, link->read, capacity)] = '\0';
    return link->read;
}

static const char *take_all(ports *link) {
    return take(link, sizeof link->read - 1);
}

static void a_half_line_waits_and_holds_up_nothing(void **state) {
    (void)state;
    ports link = {0};
    type(&link, 0, "sta");
    type(&link, 1, "stop\n");
    assert_string_equal(take_all(&link), "stop\n");
    type(&link, 0, "tus\r");
    assert_string_equal(take_all(&link), "status\r");
}

static void a_line_read_in_pieces_is_not_mixed_with_the_other_ports(void **state) {
    (void)state;
    ports link = {0};
    type(&link, 1, "status\n");
    assert_string_equal(take(&link, 3), "sta");
    type(&link, 0, "save\n");
    assert_string_equal(take(&link, 6), "tus\nsa");
    assert_string_equal(take_all(&link), "ve\n");
}

static void busy_ports_take_turns(void **state) {
    (void)state;
    ports link = {0};
    type(&link, 0, "a\nb\nc\n");
    type(&link, 1, "stop\n");
    assert_string_equal(take_all(&link), "a\nstop\nb\nc\n");
}

static void a_line_that_lost_a_byte_is_replaced_whole(void **state) {
    (void)state;
    ports link = {0};
    type(&link, 0, "help\ngoto 0");
    line_queue_spoil(&link.queues[0]);
    type(&link, 0, "5\nstop\n");
    assert_string_equal(take_all(&link), "help\nstop\n\x15\n");
}

static void a_line_that_overflows_is_never_passed_on_in_part(void **state) {
    (void)state;
    ports link = {0};
    for (size_t i = 0; i < LINE_QUEUE_BYTES / 2 - 3; i++) {
        type(&link, 0, "x\n");
    }
    type(&link, 0, "goto 0."); /* the point finds no room */
    assert_int_equal(strlen(take_all(&link)), LINE_QUEUE_BYTES - 6);
    type(&link, 0, "5\nstop\n");
    assert_string_equal(take_all(&link), "stop\n\x15\n");
}

static void each_line_of_a_flood_is_passed_on_or_reported(void **state) {
    (void)state;
    ports link = {0};
    for (size_t i = 0; i < LINE_QUEUE_BYTES / 8 + 3; i++) {
        type(&link, 1, "status\r\n");
    }
    assert_string_equal(take_all(&link) + LINE_QUEUE_BYTES - 8, "status\r\n\x15\n\x15\n\x15\n");
}

static void lines_survive_many_wraps_of_the_counts(void **state) {
    (void)state;
    ports link = {0};
    for (unsigned i = 0; i < 2000; i++) {
        char line[32];
        snprintf(line, sizeof line, "speed %u\r\n", i * i);
        type(&link, i % 2, line);
        assert_string_equal(take_all(&link), line);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_half_line_waits_and_holds_up_nothing),
        cmocka_unit_test(a_line_read_in_pieces_is_not_mixed_with_the_other_ports),
        cmocka_unit_test(busy_ports_take_turns),
        cmocka_unit_test(a_line_that_lost_a_byte_is_replaced_whole),
        cmocka_unit_test(a_line_that_overflows_is_never_passed_on_in_part),
        cmocka_unit_test(each_line_of_a_flood_is_passed_on_or_reported),
        cmocka_unit_test(lines_survive_many_wraps_of_the_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
