#include "chip/base/timeline.h"

#include <stddef.h>

void timeline_set(timeline *time, timeline_alarm *alarm, uint64_t due_ns) {
    timeline_alarm **link = &time->queue;
    while (*link != NULL && *link != alarm) {
        link = &(*link)->next;
    }
    if (*link != NULL) {
        *link = alarm->next;
    }
    alarm->due_ns = due_ns < time->now_ns ? time->now_ns : due_ns;
    if (due_ns == NEVER) {
        return;
    }
    link = &time->queue;
    while (*link != NULL && (*link)->due_ns <= alarm->due_ns) {
        link = &(*link)->next;
    }
    alarm->next = *link;
    *link = alarm;
}

uint64_t timeline_next_ns(const timeline *time) {
    return time->queue != NULL ? time->queue->due_ns : NEVER;
}

void timeline_advance(timeline *time, uint64_t until_ns) {
    while (time->queue != NULL && time->queue->due_ns <= until_ns) {
        timeline_alarm *alarm = time->queue;
        time->queue = alarm->next;
        time->now_ns = alarm->due_ns;
        alarm->due_ns = NEVER;
        alarm->ring(alarm->owner);
    }
    time->now_ns = until_ns;
}

void ticker_tune(ticker *clock, uint64_t now_ns, uint32_t hz) {
    if (hz != clock->hz) {
        *clock = (ticker){.hz = hz, .origin_ns = now_ns};
    }
}

uint64_t ticker_take(ticker *clock, uint64_t now_ns) {
    const uint64_t age_ns = now_ns - clock->origin_ns;
    const uint64_t total = age_ns / SECOND * clock->hz + age_ns % SECOND * clock->hz / SECOND;
    const uint64_t fresh = total - clock->taken;
    clock->taken = total;
    return fresh;
}

uint64_t ticker_due_ns(const ticker *clock, uint64_t cycles) {
    const uint64_t longest_s = 1000000000; /* so that the nanoseconds fit */
    if (clock->hz == 0 || cycles / clock->hz > longest_s) {
        return NEVER;
    }
    return clock->origin_ns + duration_ns(clock->taken + cycles, clock->hz);
}

uint64_t duration_ns(uint64_t cycles, uint32_t hz) {
    return cycles / hz * SECOND + (cycles % hz * SECOND + hz - 1) / hz;
}
