/* What the parts of the conformance test share. */
#ifndef UNICYCLE_RULES_H
#define UNICYCLE_RULES_H

#include <unicycle/conformance.h>

static inline bool judge(unicycle_conformance *result, enum unicycle_rule rule, bool holds) {
    result->checked |= (uint32_t)rule;
    result->broken |= holds ? 0 : (uint32_t)rule;
    return holds;
}

/* The only output that the test ever makes. */
static inline void keep_motors_off(const unicycle_hal *hal) {
    hal->write(hal->context, &(unicycle_outputs){.led = true});
}

/* A port may feed its watchdog here, so long work is spread over ticks. */
static inline bool idle_tick(const unicycle_hal *hal) {
    const bool goes_on = hal->wait_tick(hal->context);
    keep_motors_off(hal);
    return goes_on;
}

void unicycle_conformance_try_storage(const unicycle_hal *hal, unicycle_storage_backup *backup,
                                      unicycle_conformance *result);

#endif
