/* The GY-95T's serial protocol. Plain C, which knows no UART.
 *
 * A request is A4, a function, a register, a count or a value, and the sum of these. The reply to
 * a read has the data before its sum, and the module then streams it until the next read.
 */
#ifndef UNICYCLE_DRIVERS_GY_SERIAL_H
#define UNICYCLE_DRIVERS_GY_SERIAL_H

#include "gy_module.h"

enum {
    GY_REQUEST_BYTES = 5,
    GY_LONGEST_FRAME = 32
};

/* Start from all zeros. */
typedef struct gy_parser {
    uint32_t last_byte_us;
    uint8_t count;
    uint8_t bytes[GY_LONGEST_FRAME + 1];
} gy_parser;

/* `request` must ask for something. */
void unicycle_gy_encode(gy_request request, uint8_t bytes[GY_REQUEST_BYTES]);

/* Passes each whole reply to `module`, and skips everything else.
 *
 * One frame in 256 that has lost or gained a byte still has the right sum. So a frame counts only
 * once it is seen to end in the right place: at the start of the next one, or at a pause. */
void unicycle_gy_parse_byte(gy_parser *parser, gy_module *module, uint8_t byte, uint32_t time_us);
void unicycle_gy_parse_pause(gy_parser *parser, gy_module *module);

#endif
