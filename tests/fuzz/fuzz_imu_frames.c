/* Sends any bytes to the GY-95T's parser and driver.
 *
 * The input is a series of bursts, each led by a byte with its length and two flags. */
#include "fake_module.h"
#include "fuzz.h"
#include "gy/gy_serial.h"

#include <string.h>

enum {
    LENGTH_BITS = 0x3F,
    ADD_SUM = 0x40,
    THEN_PAUSE = 0x80,

    HEADER_BYTES = 4,
    BYTE_US = 87
};

static const uint8_t data_header[HEADER_BYTES] = {0xA4, 0x03, 0x08, 0x1B};

typedef struct wire {
    gy_parser parser;
    gy_module driver;
    uint64_t now_us;
    uint8_t recent[GY_LONGEST_FRAME + 1]; /* the last bytes sent */
} wire;

static uint8_t sum_of(const uint8_t *bytes, size_t count) {
    uint8_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum = (uint8_t)(sum + bytes[i]);
    }
    return sum;
}

/* If the driver's data have changed, they must be those of this frame, and it must be whole. */
static void assert_news_came_from(const uint8_t *frame, const gy_module *driver,
                                  const gy_module *before) {
    if (memcmp(driver->data, before->data, GY_DATA_BYTES) != 0) {
        assert_memory_equal(frame, data_header, HEADER_BYTES);
        assert_memory_equal(frame + HEADER_BYTES, driver->data, GY_DATA_BYTES);
        assert_int_equal(frame[GY_LONGEST_FRAME - 1], sum_of(frame, GY_LONGEST_FRAME - 1));
    }
}

static void send_byte(wire *line, uint8_t byte) {
    memmove(line->recent, line->recent + 1, GY_LONGEST_FRAME);
    line->recent[GY_LONGEST_FRAME] = byte;
    line->now_us += BYTE_US;
    const gy_module before = line->driver;
    unicycle_gy_parse_byte(&line->parser, &line->driver, byte, (uint32_t)line->now_us);
    assert_in_range(line->parser.count, 0, GY_LONGEST_FRAME);
    assert_news_came_from(line->recent, &line->driver, &before);
}

static void pause_for_a_tick(wire *line) {
    const gy_module before = line->driver;
    unicycle_gy_parse_pause(&line->parser, &line->driver);
    assert_news_came_from(line->recent + 1, &line->driver, &before);

    line->now_us += TICK_US;
    assert_in_range(unicycle_gy_poll(&line->driver), GY_ASK_NOTHING, GY_ASK_DATA);
    unicycle_imu_sample sample = {0};
    unicycle_gy_read(&line->driver, line->now_us, &sample);
    assert_in_range(sample.time_us, 0, line->now_us);
    for (size_t axis = 0; axis < 3; axis++) {
        assert_near(sample.accel_mps2[axis], 0.0, 16 * 9.81);
        assert_near(sample.gyro_radps[axis], 0.0, 2000 * 0.017454);
    }
}

static void send_burst(wire *line, const uint8_t *bytes, size_t count, unsigned flags) {
    for (size_t i = 0; i < count; i++) {
        send_byte(line, bytes[i]);
    }
    if (flags & ADD_SUM) {
        send_byte(line, sum_of(bytes, count));
    }
    if (flags & THEN_PAUSE) {
        pause_for_a_tick(line);
    }
}

/* The noise may cost the first good frame, and a second of set-up. */
static void assert_recovers(wire *line) {
    uint8_t frame[GY_LONGEST_FRAME - 1] = {0};
    memcpy(frame, data_header, HEADER_BYTES);
    for (uint8_t number = 1; number <= 2; number++) {
        frame[HEADER_BYTES] = number;
        send_burst(line, frame, sizeof frame, ADD_SUM | THEN_PAUSE);
    }
    assert_memory_equal(line->driver.data, frame + HEADER_BYTES, GY_DATA_BYTES);

    fake_module module = fake_module_stock(GY_95T);
    module.driver = line->driver;
    (void)fake_module_run(&module, 200);
    assert_int_equal(fake_module_run(&module, 10), 10);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    wire line = {.now_us = UINT32_MAX - 10 * TICK_US};
    unicycle_gy_init(&line.driver, GY_95T, TICK_US);
    for (const uint8_t *end = data + size; data < end;) {
        const unsigned lead = *data++;
        const size_t left = (size_t)(end - data);
        const size_t count = (lead & LENGTH_BITS) < left ? lead & LENGTH_BITS : left;
        send_burst(&line, data, count, lead);
        data += count;
    }
    assert_recovers(&line);
    return 0;
}
