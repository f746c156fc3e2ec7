/* A port without a link, for the conformance program. It prints its LED four times a second, as 1
 * or 0. With any argument, its accelerometers are in the wrong unit. */
#include "../fake_hal.h"

#include <stdio.h>
#include <unicycle/port.h>

enum {
    TICKS_PER_PRINT = 250000 / FAKE_PERIOD_US,
    PRESS_TICK = 10,
    LAST_TICK = 80 * TICKS_PER_PRINT
};

static fake_hal fake;
static unicycle_hal whole;
static unsigned ticks;

static bool wait_tick(void *context) {
    return ++ticks < LAST_TICK && whole.wait_tick(context);
}

static void read_inputs(void *context, unicycle_inputs *inputs) {
    whole.read(context, inputs);
    inputs->button = ticks == PRESS_TICK;
}

static void write_outputs(void *context, const unicycle_outputs *outputs) {
    whole.write(context, outputs);
    if (ticks % TICKS_PER_PRINT == TICKS_PER_PRINT / 2) {
        putchar(outputs->led ? '1' : '0');
    }
}

unicycle_status unicycle_port_open(const unicycle_hal **hal, const unicycle_config *config,
                                   int argc, char **argv) {
    (void)config;
    (void)argv;
    fake_hal_init(&fake, argc > 1 ? ACCELERATION_IN_G : NO_DEFECT);
    whole = fake.hal;
    fake.hal = (unicycle_hal){.context = &fake,
                              .now_us = whole.now_us,
                              .wait_tick = wait_tick,
                              .read = read_inputs,
                              .write = write_outputs};
    *hal = &fake.hal;
    return UNICYCLE_OK;
}

int unicycle_port_close(unicycle_status status) {
    return status != UNICYCLE_OK;
}
