#include <unicycle/loop.h>

#include "../console/console.h"

#include <string.h>
#include <unicycle/storage.h>

/* In the caller's memory the loop comes first, and its controller after it. */
struct unicycle_loop {
    unicycle_console console;
    unicycle_inputs inputs;
    unicycle_imu_averages averages[]; /* one for each IMU */
};

#define OWN_CELLS(imu_count)                                                                       \
    (UNICYCLE_LOOP_CELLS(imu_count, UNICYCLE_LAYOUT_AXES, UNICYCLE_CRITIC_TRANSITION) -            \
     UNICYCLE_CONTROLLER_CELLS(imu_count, UNICYCLE_LAYOUT_AXES, UNICYCLE_CRITIC_TRANSITION))
#define FITS(imu_count)                                                                            \
    (sizeof(unicycle_loop) + (imu_count) * sizeof(unicycle_imu_averages) <=                        \
     OWN_CELLS(imu_count) * sizeof(unicycle_cell))

_Static_assert(FITS(1) && FITS(UNICYCLE_MAX_IMUS), "UNICYCLE_LOOP_CELLS is too small");

static void switch_off(const unicycle_hal *hal) {
    hal->write(hal->context, &(unicycle_outputs){.led = true});
}

static bool is_complete(const unicycle_hal *hal) {
    return hal != NULL && hal->now_us != NULL && hal->wait_tick != NULL && hal->read != NULL &&
           hal->write != NULL;
}

unicycle_status unicycle_loop_init(unicycle_loop **loop, unicycle_cell *memory, size_t cells,
                                   const unicycle_config *config, const unicycle_hal *hal) {
    if (!is_complete(hal)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    switch_off(hal);
    if (loop == NULL || config == NULL || config->imu_count > UNICYCLE_MAX_IMUS) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const size_t own_cells = OWN_CELLS(config->imu_count);
    if (memory == NULL || cells < own_cells) {
        return UNICYCLE_ERROR_MEMORY;
    }
    unicycle_controller *controller = NULL;
    const unicycle_status status =
        unicycle_controller_init(&controller, memory + own_cells, cells - own_cells, config);
    if (status != UNICYCLE_OK) {
        return status;
    }
    unicycle_loop *made = memset(memory, 0, own_cells * sizeof *memory);
    unicycle_console_init(&made->console, hal, controller, &made->inputs, made->averages);
    made->console.load_status = unicycle_storage_load(hal, controller);
    *loop = made;
    return UNICYCLE_OK;
}

/* A tick that saved the settings is left out: it would hide every other for good. */
static void record_tick_time(unicycle_console *console, uint32_t tick_us) {
    if (!console->saved) {
        console->tick_us = tick_us;
        console->worst_tick_us =
            tick_us > console->worst_tick_us ? tick_us : console->worst_tick_us;
    }
    console->saved = false;
}

bool unicycle_loop_tick(unicycle_loop *loop) {
    unicycle_console *console = &loop->console;
    const unicycle_hal *hal = console->hal;
    if (!hal->wait_tick(hal->context)) {
        unicycle_controller_stop(console->controller);
        switch_off(hal);
        return false;
    }
    const uint64_t start_us = hal->now_us(hal->context);
    unicycle_outputs outputs;
    hal->read(hal->context, &loop->inputs);
    unicycle_controller_step(console->controller, &loop->inputs, &outputs);
    hal->write(hal->context, &outputs);

    if (hal->link_write != NULL || hal->link_read != NULL) {
        unicycle_console_step(console);
    }
    record_tick_time(console, (uint32_t)(hal->now_us(hal->context) - start_us));
    return true;
}

unicycle_controller *unicycle_loop_controller(unicycle_loop *loop) {
    return loop->console.controller;
}
