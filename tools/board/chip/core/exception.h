/* Exception entry and return, as in the ARMv7-M architecture. Unicorn provides neither. */
#ifndef TOOLS_BOARD_CHIP_CORE_EXCEPTION_H
#define TOOLS_BOARD_CHIP_CORE_EXCEPTION_H

#include "chip/core/context.h"

/* The exception that is to be taken now, or 0. PRIMASK does not keep the core asleep. */
unsigned exception_due(const cpu *self, bool heed_primask);
void exception_enter(cpu *self, unsigned exception);
void exception_return(cpu *self, uint32_t exc_return);

#endif
