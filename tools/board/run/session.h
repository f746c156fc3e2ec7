/* One run: a firmware on the board, in the hands of the scenario's person. */
#ifndef TOOLS_BOARD_RUN_SESSION_H
#define TOOLS_BOARD_RUN_SESSION_H

#include "parts/firmware.h"
#include "run/console.h"
#include "run/files.h"

typedef struct board_session {
    const board_request *request;
    firmware firmware;
    board_files files;
    unicycle_world *world;
    board board;
    unicycle_scenario scenario;
    console console;
    progress_bar bar;
} board_session;

/* `self` starts from zeros, and stays in place until it is closed, also after a failure. */
bool board_session_open(board_session *self, const board_request *request,
                        const unicycle_robot *robot, unicycle_error *error);

/* Runs the plan and writes the files. Fails on a violation, and if the robot never arms. */
bool board_session_run(board_session *self, unicycle_error *error);

void board_session_close(board_session *self);

#endif
