#include "gy_serial.h"

#include <stddef.h>

enum {
    START = 0xA4,
    READ = 0x03,
    WRITE = 0x06,
    HEADER_BYTES = 4,
    /* What a stock module streams. The data come first. */
    STREAM_BYTES = GY_LONGEST_FRAME - HEADER_BYTES - 1
};

/* A request less its sum. The reply to a read starts with the same four bytes. */
static const uint8_t headers[][HEADER_BYTES] = {
    [GY_ASK_SETTINGS] = {START, READ, GY_REGISTER_RATE, GY_SETTINGS_BYTES},
    [GY_ASK_200_HZ] = {START, WRITE, GY_REGISTER_RATE, GY_RATE_200_HZ},
    [GY_ASK_STREAM] = {START, WRITE, GY_REGISTER_MODE, GY_MODE_STREAM},
    [GY_ASK_DATA] = {START, READ, GY_REGISTER_DATA, STREAM_BYTES},
};

static uint8_t sum_of(const uint8_t *bytes, size_t count) {
    unsigned sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += bytes[i];
    }
    return (uint8_t)sum;
}

void unicycle_gy_encode(gy_request request, uint8_t bytes[GY_REQUEST_BYTES]) {
    for (size_t i = 0; i < HEADER_BYTES; i++) {
        bytes[i] = headers[request][i];
    }
    bytes[HEADER_BYTES] = sum_of(bytes, HEADER_BYTES);
}

static bool may_answer(const gy_parser *parser, gy_request request) {
    for (size_t i = 0; i < HEADER_BYTES && i < parser->count; i++) {
        if (parser->bytes[i] != headers[request][i]) {
            return false;
        }
    }
    return true;
}

/* The parser must hold a header. */
static size_t frame_length(const gy_parser *parser) {
    return HEADER_BYTES + parser->bytes[HEADER_BYTES - 1] + 1U;
}

static void drop(gy_parser *parser, size_t count) {
    parser->count = (uint8_t)(parser->count - count);
    for (size_t i = 0; i < parser->count; i++) {
        parser->bytes[i] = parser->bytes[i + count];
    }
}

/* Passes on the first frame and drops it, if its sum is right. */
static bool deliver(gy_parser *parser, gy_module *module) {
    const size_t length = frame_length(parser);
    if (sum_of(parser->bytes, length - 1) != parser->bytes[length - 1]) {
        return false;
    }
    if (length == GY_LONGEST_FRAME) {
        unicycle_gy_on_data(module, parser->bytes + HEADER_BYTES, parser->last_byte_us);
    } else {
        unicycle_gy_on_settings(module, parser->bytes + HEADER_BYTES);
    }
    drop(parser, length);
    return true;
}

static bool needs_more_payload(const gy_parser *parser) {
    return parser->count > HEADER_BYTES && parser->count <= frame_length(parser);
}

/* Leaves nothing but the beginning of a frame. After a bad one it goes on from its second byte,
 * because the next good one may have begun inside it. */
static void scan(gy_parser *parser, gy_module *module) {
    while (parser->count > 0) {
        if (!may_answer(parser, GY_ASK_DATA) && !may_answer(parser, GY_ASK_SETTINGS)) {
            drop(parser, 1);
            continue;
        }
        if (parser->count <= HEADER_BYTES || needs_more_payload(parser)) {
            return;
        }
        if (parser->bytes[frame_length(parser)] != START || !deliver(parser, module)) {
            drop(parser, 1);
        }
    }
}

void unicycle_gy_parse_byte(gy_parser *parser, gy_module *module, uint8_t byte, uint32_t time_us) {
    parser->bytes[parser->count++] = byte;
    if (!needs_more_payload(parser)) {
        scan(parser, module);
    }
    parser->last_byte_us = time_us;
}

void unicycle_gy_parse_pause(gy_parser *parser, gy_module *module) {
    if (parser->count > HEADER_BYTES && parser->count == frame_length(parser)) {
        (void)deliver(parser, module);
    }
}
