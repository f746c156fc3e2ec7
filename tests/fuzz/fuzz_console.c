/* Types any bytes on the console. The first byte chooses the situation. */
#include "fuzz.h"
#include "recording.h"

#include <string.h>

enum {
    ARMED = 1 << 0,
    LOG_SWITCH = 1 << 1,
    SLOW_TYPIST = 1 << 2,
    BUSY_LINK = 1 << 3,

    MOST_BYTES = 400,
    MOST_TICKS = 20000
};

static recording *situation(bool armed) {
    static recording *takes[2];
    if (takes[armed] == NULL) {
        host_fixture *bench = host_fixture_open("nucleo", 1);
        if (armed) {
            host_fixture_stand(bench);
        } else {
            host_fixture_run(bench, 2.5);
        }
        takes[armed] = recording_make(bench);
    }
    return takes[armed];
}

static void assert_no_looser(const unicycle_settings *now, const unicycle_settings *before) {
    const unicycle_tuning *is = &now->tuning;
    const unicycle_tuning *was = &before->tuning;
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        assert_true(is->duty_limit[wheel] <= was->duty_limit[wheel]);
        assert_true(is->learning_duty_limit[wheel] <= was->learning_duty_limit[wheel]);
    }
    assert_true(is->probe_duty <= was->probe_duty);
    assert_true(is->safety_angle_rad <= was->safety_angle_rad);
    assert_true(is->out_of_bounds_s <= was->out_of_bounds_s);
    assert_true(is->max_speed_mps <= was->max_speed_mps);
    assert_true(was->episode_limit_s == 0.0f ||
                (is->episode_limit_s > 0.0f && is->episode_limit_s <= was->episode_limit_s));
    assert_int_equal(memcmp(now, before, offsetof(unicycle_settings, tuning)), 0);
}

/* Returns the number of replies that ended. */
static size_t tick(recording *take, host_fixture *bench, bool link_is_free) {
    const bool was_armed = bench->state->armed;
    const unicycle_settings before = *unicycle_controller_settings(bench->controller);
    bench->link_bytes_per_s = link_is_free ? 1.0 : 0.0;
    host_fixture_clear(bench);
    recording_tick(take);
    if (bench->state->armed) {
        assert_true(was_armed);
        assert_false(bench->flash.changed);
        assert_no_looser(unicycle_controller_settings(bench->controller), &before);
    }
    return host_fixture_count(bench, "ok") + host_fixture_count(bench, "error: ");
}

/* Lines that are not blank. One with a backspace in it may be either. */
static void count_commands(const char *text, size_t size, size_t *least, size_t *most) {
    bool filled = false;
    bool edited = false;
    for (const char *next = text; next < text + size; next++) {
        if (*next == '\r' || *next == '\n') {
            *least += filled && !edited;
            *most += filled;
            filled = edited = false;
        } else if (*next == '\b' || *next == '\x7f') {
            edited = true;
        } else if (*next != ' ' && *next != '\t') {
            filled = true;
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0 || size > MOST_BYTES) {
        return 0;
    }
    const unsigned flags = data[0];
    char text[MOST_BYTES + sizeof "stop\n"];
    memcpy(text, data + 1, size - 1);
    memcpy(text + size - 1, "stop\n", sizeof "stop\n");
    const size_t length = size - 1 + strlen("stop\n");
    size_t least = 0;
    size_t most = 0;
    count_commands(text, length, &least, &most);

    recording *take = situation(flags & ARMED);
    host_fixture *bench = recording_rewind(take);
    bench->log_switch = flags & LOG_SWITCH;
    size_t typed = 0;
    size_t replies = 0;
    for (size_t ticks = 0; typed < length || bench->typed_count > 0 || replies < least; ticks++) {
        assert_true(ticks < MOST_TICKS);
        const size_t count = (flags & SLOW_TYPIST) && length - typed > 4 ? 4 : length - typed;
        host_fixture_type_bytes(bench, text + typed, count);
        typed += count;
        replies += tick(take, bench, !(flags & BUSY_LINK) || ticks % 3 == 0);
    }
    assert_false(bench->state->armed);
    replies += tick(take, bench, true);
    assert_in_range(replies, least, most);
    return 0;
}
