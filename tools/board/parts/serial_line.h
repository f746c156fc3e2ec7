/* The two wires between a USART and the part that it talks to. */
#ifndef TOOLS_BOARD_PARTS_SERIAL_LINE_H
#define TOOLS_BOARD_PARTS_SERIAL_LINE_H

#include "parts/pins.h"

enum {
    SERIAL_QUEUE_BYTES = 4096
};

typedef struct serial_spec {
    const char *part;
    device_id usart;
    double baud; /* 0 for a terminal, which is set to whatever the chip uses */
    net tx, rx;
} serial_spec;

typedef struct serial_line {
    const serial_spec *spec;
    chip *chip;

    /* Gets each byte that the chip sends. May be null. */
    void (*heard)(void *listener, uint8_t byte);
    void *listener;
    uint64_t hold_ns; /* for which each of those bytes is held back, or NEVER */

    timeline_alarm alarm;
    uint64_t deaf_since_ns; /* when the receiver was first found on, but set up wrongly */
    size_t first, count;
    uint8_t queue[SERIAL_QUEUE_BYTES];
} serial_line;

void serial_line_connect(serial_line *self, const serial_spec *spec, chip *mcu);

/* Queues bytes for the chip: all of them or, if there is no room, none. */
bool serial_line_send(serial_line *self, const void *bytes, size_t count);
size_t serial_line_room(const serial_line *self);

/* When the last byte in the queue will have arrived. */
uint64_t serial_line_done_ns(const serial_line *self);

/* The chip has sent a byte. */
void serial_line_take(serial_line *self, uint8_t byte);

#endif
