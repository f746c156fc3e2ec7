#include "simulation.h"

#include <stdlib.h>
#include <unicycle/storage.h>

bool unicycle_simulation_open(unicycle_simulation *simulation, const unicycle_robot *robot,
                              const unicycle_config *config, const unicycle_plan *plan,
                              const unicycle_rig_options *options, unicycle_error *error) {
    const size_t cells = UNICYCLE_LOOP_CELLS(config->imu_count, config->layout, config->critic);
    simulation->memory = NULL;
    if (!unicycle_rig_open(&simulation->rig, robot, plan, options, error)) {
        return false;
    }
    simulation->memory = calloc(cells, sizeof(unicycle_cell));
    const unicycle_status status = unicycle_loop_init(&simulation->loop, simulation->memory, cells,
                                                      config, &simulation->rig.hal);
    if (status != UNICYCLE_OK) {
        unicycle_simulation_close(simulation);
        return unicycle_fail(error, "the controller refuses the robot '%s': %s", robot->name,
                             unicycle_status_message(status));
    }
    simulation->controller = unicycle_loop_controller(simulation->loop);
    return true;
}

void unicycle_simulation_run(unicycle_simulation *simulation) {
    while (unicycle_loop_tick(simulation->loop)) {
    }
}

void unicycle_simulation_close(unicycle_simulation *simulation) {
    unicycle_rig_close(&simulation->rig);
    free(simulation->memory);
    simulation->memory = NULL;
}

bool unicycle_simulation_load(unicycle_simulation *simulation, const char *path,
                              unicycle_error *error) {
    if (!unicycle_flash_load(&simulation->rig.flash, path, error)) {
        return false;
    }
    const unicycle_status status =
        unicycle_storage_load(&simulation->rig.hal, simulation->controller);
    if (status == UNICYCLE_ERROR_NO_SETTINGS) {
        return unicycle_fail(error, "%s: not a settings file, or a damaged one", path);
    }
    return status == UNICYCLE_OK ||
           unicycle_fail(error, "%s: %s", path, unicycle_status_message(status));
}

bool unicycle_simulation_save(unicycle_simulation *simulation, FILE *stream,
                              unicycle_error *error) {
    unicycle_flash_init(&simulation->rig.flash);
    const unicycle_status status =
        unicycle_storage_save(&simulation->rig.hal, simulation->controller);
    if (status != UNICYCLE_OK) {
        return unicycle_fail(error, "cannot save the settings: %s",
                             unicycle_status_message(status));
    }
    unicycle_flash_dump(&simulation->rig.flash, stream);
    return true;
}
