/* One run: a firmware on the board, in the hands of the scenario's person. */
#ifndef TOOLS_BOARD_RUN_EMULATION_H
#define TOOLS_BOARD_RUN_EMULATION_H

#include "parts/firmware.h"
#include "run/console.h"
#include "run/run_files.h"

typedef struct board_emulation {
    const board_request *request;
    firmware firmware;
    run_files files;
    unicycle_world *world;
    board board;
    unicycle_scenario scenario;
    console console;
    progress_bar bar;
} board_emulation;

/* `self` starts from zeros, and stays in place until it is closed, also after a failure. */
bool board_emulation_open(board_emulation *self, const board_request *request,
                          const unicycle_robot *robot, unicycle_error *error);

/* Runs the plan and writes the files. Fails on a violation, and if the robot never arms. */
bool board_emulation_run(board_emulation *self, unicycle_error *error);

void board_emulation_close(board_emulation *self);

#endif
