/* The library's loop on a rig, for programs that choose the config as they run. */
#ifndef UNICYCLE_SIMULATION_H
#define UNICYCLE_SIMULATION_H

#include "rig.h"

#include <unicycle/loop.h>

typedef struct unicycle_simulation {
    unicycle_rig rig;
    unicycle_controller *controller;
    unicycle_loop *loop;
    unicycle_cell *memory;
} unicycle_simulation;

/* The simulation and the plan stay in place until it is closed. A failure leaves nothing open. */
bool unicycle_simulation_open(unicycle_simulation *simulation, const unicycle_robot *robot,
                              const unicycle_config *config, const unicycle_plan *plan,
                              const unicycle_rig_options *options, unicycle_error *error);

/* Runs to the end of the scenario, or to an interrupt, and leaves the controller disarmed. */
void unicycle_simulation_run(unicycle_simulation *simulation);

/* Harmless on a zeroed simulation. */
void unicycle_simulation_close(unicycle_simulation *simulation);

/* Before the run: puts a settings file in the rig's storage, and its settings in force. */
bool unicycle_simulation_load(unicycle_simulation *simulation, const char *path,
                              unicycle_error *error);

/* After the run: writes the settings in force as one record. */
bool unicycle_simulation_save(unicycle_simulation *simulation, FILE *stream, unicycle_error *error);

#endif
