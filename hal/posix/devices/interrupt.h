/* Ctrl-C as a request to end a run in good order. */
#ifndef UNICYCLE_DEVICES_INTERRUPT_H
#define UNICYCLE_DEVICES_INTERRUPT_H

#include <stdbool.h>

/* From now on SIGINT, SIGTERM, SIGHUP and SIGPIPE only set the flag. */
void unicycle_catch_interrupts(void);
bool unicycle_interrupted(void);

#endif
