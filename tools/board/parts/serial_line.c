#include "parts/serial_line.h"

#include "chip/peripherals/usart.h"

#include <math.h>

/* Half a bit over a frame is 5%, and the other side's clock takes its share of that. */
#define BAUD_TOLERANCE 0.025
#define TERMINAL_BAUD 115200.0
#define BITS_PER_BYTE 10.0
/* Firmware may switch a receiver on a moment before it has set up the rest. */
#define SET_UP_GRACE_NS (2 * MILLISECOND)

static double part_baud(const serial_line *self) {
    const double chip_baud = usart_format_of(self->chip, self->spec->usart).baud;
    if (self->spec->baud > 0.0) {
        return self->spec->baud;
    }
    return chip_baud > 0.0 ? chip_baud : TERMINAL_BAUD;
}

static uint64_t byte_ns(const serial_line *self) {
    return (uint64_t)(BITS_PER_BYTE * (double)SECOND / part_baud(self));
}

static bool is_understood(const serial_line *self, net wire, bool complain) {
    const usart_format format = usart_format_of(self->chip, self->spec->usart);
    const char *usart = device_site_of(self->spec->usart)->name;
    const bool baud_fits = fabs(format.baud / part_baud(self) - 1.0) <= BAUD_TOLERANCE;
    if (complain && net_require(self->chip, wire)) {
        if (!baud_fits) {
            chip_violation(self->chip, "wrong baud rate: %s runs at %.0f, and %s at %.0f", usart,
                           format.baud, self->spec->part, part_baud(self));
        } else if (!format.is_8n1) {
            chip_violation(self->chip, "%s must use 8 data bits and no parity, as %s does", usart,
                           self->spec->part);
        }
    }
    return baud_fits && format.is_8n1 && net_is_set_up(self->chip, wire);
}

static void deliver(serial_line *self, uint8_t byte) {
    const uint64_t now_ns = self->chip->time.now_ns;
    if (!usart_format_of(self->chip, self->spec->usart).receiving) {
        self->deaf_since_ns = NEVER;
    } else if (is_understood(self, self->spec->rx, false)) {
        self->deaf_since_ns = NEVER;
        usart_receive(self->chip, self->spec->usart, byte, self->count == 0);
    } else if (self->deaf_since_ns == NEVER) {
        self->deaf_since_ns = now_ns;
    } else if (now_ns - self->deaf_since_ns > SET_UP_GRACE_NS) {
        is_understood(self, self->spec->rx, true);
    }
}

static void start_next_byte(serial_line *self) {
    timeline *time = &self->chip->time;
    if (self->count > 0 && self->alarm.due_ns == NEVER) {
        timeline_set(time, &self->alarm, time->now_ns + byte_ns(self));
    }
}

static void on_byte_done(void *owner) {
    serial_line *self = owner;
    const uint8_t byte = self->queue[self->first];
    self->first = (self->first + 1) % SERIAL_QUEUE_BYTES;
    self->count--;
    start_next_byte(self);
    deliver(self, byte);
}

void serial_line_connect(serial_line *self, const serial_spec *spec, chip *mcu) {
    *self = (serial_line){.spec = spec,
                          .chip = mcu,
                          .alarm = {.due_ns = NEVER, .ring = on_byte_done, .owner = self},
                          .deaf_since_ns = NEVER};
}

size_t serial_line_room(const serial_line *self) {
    return SERIAL_QUEUE_BYTES - self->count;
}

bool serial_line_send(serial_line *self, const void *bytes, size_t count) {
    if (count > serial_line_room(self)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        self->queue[(self->first + self->count++) % SERIAL_QUEUE_BYTES] =
            ((const uint8_t *)bytes)[i];
    }
    start_next_byte(self);
    return true;
}

uint64_t serial_line_done_ns(const serial_line *self) {
    return self->count > 0 ? self->alarm.due_ns + (self->count - 1) * byte_ns(self)
                           : self->chip->time.now_ns;
}

void serial_line_take(serial_line *self, uint8_t byte) {
    if (is_understood(self, self->spec->tx, true) && self->heard != NULL) {
        self->heard(self->listener, byte);
    }
}
