/* Sets Unicorn up, and answers the calls that it makes while it executes. */
#ifndef TOOLS_BOARD_CHIP_CORE_ENGINE_H
#define TOOLS_BOARD_CHIP_CORE_ENGINE_H

#include "chip/core/context.h"

enum {
    NO_TRAP = -1
};

bool engine_open(cpu *self, unicycle_error *error);
/* Executes from `pc` until something else has to happen. */
uc_err engine_run(cpu *self);

#endif
