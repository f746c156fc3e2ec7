/* The result of a run, in words or as JSON. */
#ifndef TOOLS_BOARD_RUN_RESULT_H
#define TOOLS_BOARD_RUN_RESULT_H

#include "run/emulation.h"

bool board_result_print(const board_emulation *emulation, unicycle_error *error);

#endif
