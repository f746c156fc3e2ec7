#include "devices/clock.h"

#include <time.h>

enum {
    MAX_LAG_US = 250000
};

uint64_t unicycle_wall_us(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000U + (uint64_t)now.tv_nsec / 1000U;
}

void unicycle_pacer_wait(unicycle_pacer *pacer, uint64_t simulated_us) {
    const uint64_t now_us = unicycle_wall_us();
    const uint64_t due_us = pacer->origin_us + simulated_us;
    if (pacer->origin_us == 0 || now_us > due_us + MAX_LAG_US) {
        pacer->origin_us = now_us - simulated_us;
    } else if (due_us > now_us) {
        const uint64_t wait_us = due_us - now_us;
        const struct timespec wait = {(time_t)(wait_us / 1000000U),
                                      (long)(wait_us % 1000000U) * 1000L};
        nanosleep(&wait, NULL);
    }
}
