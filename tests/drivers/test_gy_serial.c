#include "check.h"
#include "fake_module.h"
#include "gy/gy_serial.h"

#include <string.h>

enum {
    FRAME = 32,
    HEADER = 4,
    FRAMES = 4,
    BYTE_US = 87
};

/* Some frames of random data, and which of them a driver has accepted. */
typedef struct stream {
    uint8_t frames[FRAMES][FRAME];
    bool accepted[FRAMES];
    bool pauses; /* the UART reports the pause after each frame */
    uint32_t now_us;
    gy_parser parser;
    gy_module driver;
} stream;

static void seal(uint8_t frame[FRAME]) {
    frame[FRAME - 1] = 0;
    for (size_t i = 0; i < FRAME - 1; i++) {
        frame[FRAME - 1] = (uint8_t)(frame[FRAME - 1] + frame[i]);
    }
}

static uint8_t random_byte(uint64_t *seed) {
    return (uint8_t)random_between(seed, 0.0f, 256.0f);
}

static stream random_stream(uint64_t *seed, bool pauses) {
    stream made = {.pauses = pauses, .driver = running_driver(GY_95T, 0)};
    for (size_t frame = 0; frame < FRAMES; frame++) {
        memcpy(made.frames[frame], (const uint8_t[]){0xA4, 0x03, 0x08, 0x1B}, HEADER);
        for (size_t i = HEADER; i < FRAME; i++) {
            made.frames[frame][i] = random_byte(seed);
        }
        seal(made.frames[frame]);
    }
    return made;
}

/* Fails on a sample that no frame held. */
static void note_sample(stream *line) {
    bool was_sent = !line->driver.has_news;
    for (size_t frame = 0; frame < FRAMES && !was_sent; frame++) {
        was_sent = memcmp(line->driver.data, line->frames[frame] + HEADER, GY_DATA_BYTES) == 0;
        line->accepted[frame] |= was_sent;
    }
    assert_true(was_sent);
    line->driver.has_news = false;
}

static void send(stream *line, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        line->now_us += BYTE_US;
        unicycle_gy_parse_byte(&line->parser, &line->driver, bytes[i], line->now_us);
        note_sample(line);
    }
}

static void end_frame(stream *line) {
    line->now_us += 2000;
    if (line->pauses) {
        unicycle_gy_parse_pause(&line->parser, &line->driver);
        note_sample(line);
    }
}

/* Ends whatever was sent in place of the first frame, and sends the others. */
static void assert_next_frames_arrive(stream *line) {
    for (size_t frame = 1; frame < FRAMES; frame++) {
        end_frame(line);
        send(line, line->frames[frame], FRAME);
    }
    assert_true(line->accepted[1] && line->accepted[2]);
}

static void requests_have_the_bytes_that_the_module_expects(void **state) {
    (void)state;
    const uint8_t expected[][GY_REQUEST_BYTES] = {
        [GY_ASK_SETTINGS] = {0xA4, 0x03, 0x02, 0x06, 0xAF},
        [GY_ASK_200_HZ] = {0xA4, 0x06, 0x02, 0x03, 0xAF},
        [GY_ASK_STREAM] = {0xA4, 0x06, 0x03, 0x00, 0xAD},
        [GY_ASK_DATA] = {0xA4, 0x03, 0x08, 0x1B, 0xCA}};
    for (gy_request request = GY_ASK_SETTINGS; request <= GY_ASK_DATA; request++) {
        uint8_t bytes[GY_REQUEST_BYTES];
        unicycle_gy_encode(request, bytes);
        assert_memory_equal(bytes, expected[request], sizeof bytes);
    }
}

static void a_sample_has_the_time_of_its_last_byte_even_if_the_pause_is_missed(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int pauses = 0; pauses < 2; pauses++) {
        stream line = random_stream(&seed, pauses);
        send(&line, line.frames[0], FRAME);
        end_frame(&line);
        assert_int_equal(line.accepted[0], pauses);
        send(&line, line.frames[1], 1);
        assert_true(line.accepted[0]);
        assert_int_equal(line.driver.arrival_us, FRAME * BYTE_US);
    }
}

static void a_start_at_any_offset_loses_only_that_frame(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (size_t trial = 0; trial < 2 * FRAME; trial++) {
        stream line = random_stream(&seed, trial >= FRAME);
        const size_t offset = trial % FRAME;
        send(&line, line.frames[0] + offset, FRAME - offset);
        assert_next_frames_arrive(&line);
        assert_int_equal(line.accepted[0], offset == 0);
    }
}

static void a_header_in_the_payload_does_not_mislead(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (size_t at = HEADER; at + HEADER < FRAME; at++) {
        for (size_t offset = 0; offset < FRAME; offset++) {
            stream line = random_stream(&seed, true);
            for (size_t frame = 0; frame < FRAMES; frame++) {
                memcpy(line.frames[frame] + at, line.frames[frame], HEADER);
                seal(line.frames[frame]);
            }
            send(&line, line.frames[0] + offset, FRAME - offset);
            assert_next_frames_arrive(&line);
        }
    }
}

/* The sum alone would let about 40 of these trials through. */
static void a_frame_that_lost_a_byte_is_dropped_and_the_next_arrives(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (size_t trial = 0; trial < 10000; trial++) {
        stream line = random_stream(&seed, trial / FRAME % 2);
        const size_t lost = trial % FRAME;
        send(&line, line.frames[0], lost);
        send(&line, line.frames[0] + lost + 1, FRAME - lost - 1);
        assert_next_frames_arrive(&line);
    }
}

static void a_frame_that_gained_a_byte_is_dropped_even_if_its_sum_fits(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (size_t at = 1; at < FRAME; at++) {
        for (unsigned value = 0; value <= UINT8_MAX; value++) {
            stream line = random_stream(&seed, at % 2);
            send(&line, line.frames[0], at);
            send(&line, &(uint8_t){(uint8_t)value}, 1);
            send(&line, line.frames[0] + at, FRAME - at);
            assert_next_frames_arrive(&line);
        }
    }
}

static void a_frame_with_any_one_bit_wrong_is_dropped(void **state) {
    (void)state;
    uint64_t seed = 6;
    for (size_t bit = 0; bit < 8 * FRAME; bit++) {
        stream line = random_stream(&seed, true);
        uint8_t damaged[FRAME];
        memcpy(damaged, line.frames[0], FRAME);
        damaged[bit / 8] ^= (uint8_t)(1U << bit % 8);
        send(&line, damaged, FRAME);
        assert_next_frames_arrive(&line);
        assert_false(line.accepted[0]);
    }
}

static void echoes_errors_and_noise_are_skipped(void **state) {
    (void)state;
    uint64_t seed = 7;
    stream line = random_stream(&seed, false);
    for (size_t i = 0; i < 100000; i++) {
        send(&line, &(uint8_t){random_byte(&seed)}, 1);
    }
    const uint8_t echo_and_errors[] = {0xA4, 0x06, 0x02, 0x03, 0xAF, 0xA4, 0x83,
                                       0x02, 0x29, 0xA4, 0x86, 0x02, 0x00, 0x2C};
    send(&line, echo_and_errors, sizeof echo_and_errors);
    assert_next_frames_arrive(&line);
}

static void a_reply_with_the_settings_reaches_the_set_up(void **state) {
    (void)state;
    stream line = {.pauses = true};
    unicycle_gy_init(&line.driver, GY_95T, TICK_US);
    assert_int_equal(unicycle_gy_poll(&line.driver), GY_ASK_SETTINGS);
    const uint8_t at_50_hz[] = {0xA4, 0x03, 0x02, 0x06, 0x01, 0x00, 0x00, 0x00, 0x00, 0x8F, 0x3F};
    send(&line, at_50_hz, sizeof at_50_hz);
    end_frame(&line);
    assert_int_equal(unicycle_gy_poll(&line.driver), GY_ASK_200_HZ);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(requests_have_the_bytes_that_the_module_expects),
        cmocka_unit_test(a_sample_has_the_time_of_its_last_byte_even_if_the_pause_is_missed),
        cmocka_unit_test(a_start_at_any_offset_loses_only_that_frame),
        cmocka_unit_test(a_header_in_the_payload_does_not_mislead),
        cmocka_unit_test(a_frame_that_lost_a_byte_is_dropped_and_the_next_arrives),
        cmocka_unit_test(a_frame_that_gained_a_byte_is_dropped_even_if_its_sum_fits),
        cmocka_unit_test(a_frame_with_any_one_bit_wrong_is_dropped),
        cmocka_unit_test(echoes_errors_and_noise_are_skipped),
        cmocka_unit_test(a_reply_with_the_settings_reaches_the_set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
