/* Emulated time, in nanoseconds since the board first got power. */
#ifndef TOOLS_BOARD_CHIP_BASE_TIMELINE_H
#define TOOLS_BOARD_CHIP_BASE_TIMELINE_H

#include <stdint.h>

#define NEVER UINT64_MAX
#define MICROSECOND UINT64_C(1000)
#define MILLISECOND UINT64_C(1000000)
#define SECOND UINT64_C(1000000000)

typedef struct timeline_alarm {
    uint64_t due_ns;
    void (*ring)(void *owner);
    void *owner;
    struct timeline_alarm *next;
} timeline_alarm;

typedef struct timeline {
    uint64_t now_ns;
    timeline_alarm *queue; /* the alarms that are set, earliest first */
} timeline;

/* Sets or moves an alarm; NEVER clears it. It rings once. */
void timeline_set(timeline *time, timeline_alarm *alarm, uint64_t due_ns);
uint64_t timeline_next_ns(const timeline *time);

/* Rings each alarm on the way, at its own time. */
void timeline_advance(timeline *time, uint64_t until_ns);

/* Counts the cycles of a clock without gathering rounding errors. At 0 Hz it stands still. */
typedef struct ticker {
    uint32_t hz;
    uint64_t origin_ns;
    uint64_t taken;
} ticker;

/* Cycles not yet taken are lost if the frequency changes. */
void ticker_tune(ticker *clock, uint64_t now_ns, uint32_t hz);

/* The cycles since the previous call. */
uint64_t ticker_take(ticker *clock, uint64_t now_ns);

/* When that many more cycles can be taken. */
uint64_t ticker_due_ns(const ticker *clock, uint64_t cycles);

/* How long that many cycles take, rounded up. */
uint64_t duration_ns(uint64_t cycles, uint32_t hz);

#endif
