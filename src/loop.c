#include <unicycle/loop.h>

#include "telemetry.h"

#include <string.h>
#include <unicycle/storage.h>

struct unicycle_loop {
    const unicycle_hal *hal;
    unicycle_controller *controller;
    unicycle_inputs inputs;
    unicycle_telemetry telemetry;
    unicycle_text line;
};

enum {
    LOOP_CELLS = UNICYCLE_LOOP_CELLS(1, 0, 0) - UNICYCLE_CONTROLLER_CELLS(1, 0, 0)
};
_Static_assert(sizeof(unicycle_loop) <= LOOP_CELLS * sizeof(unicycle_cell), "raise the cells");

static void switch_off(const unicycle_hal *hal) {
    hal->write(hal->context, &(unicycle_outputs){.led = true});
}

unicycle_status unicycle_loop_init(unicycle_loop **loop, unicycle_cell *memory, size_t cells,
                                   const unicycle_config *config, const unicycle_hal *hal) {
    if (hal == NULL || hal->now_us == NULL || hal->wait_tick == NULL || hal->read == NULL ||
        hal->write == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    switch_off(hal);
    if (memory == NULL || cells < LOOP_CELLS) {
        return UNICYCLE_ERROR_MEMORY;
    }
    unicycle_controller *controller = NULL;
    const unicycle_status status =
        unicycle_controller_init(&controller, memory + LOOP_CELLS, cells - LOOP_CELLS, config);
    if (status != UNICYCLE_OK) {
        return status;
    }
    unicycle_loop *made = memset(memory, 0, sizeof *made);
    made->hal = hal;
    made->controller = controller;
    (void)unicycle_storage_load(hal, controller);
    *loop = made;
    return UNICYCLE_OK;
}

bool unicycle_loop_tick(unicycle_loop *loop) {
    const unicycle_hal *hal = loop->hal;
    if (!hal->wait_tick(hal->context)) {
        unicycle_controller_stop(loop->controller);
        switch_off(hal);
        return false;
    }
    unicycle_outputs outputs;
    hal->read(hal->context, &loop->inputs);
    unicycle_controller_step(loop->controller, &loop->inputs, &outputs);
    hal->write(hal->context, &outputs);
    if (hal->link_write != NULL) {
        unicycle_telemetry_step(&loop->telemetry, &loop->line, hal, loop->controller,
                                &loop->inputs);
    }
    return true;
}

unicycle_controller *unicycle_loop_controller(unicycle_loop *loop) {
    return loop->controller;
}
