/* The IMUs that the config names. Each is set up in the background, and none ever makes the tick
 * wait. */
#ifndef UNICYCLE_STM32F4_IMUS_H
#define UNICYCLE_STM32F4_IMUS_H

#include <unicycle/config.h>

/* Null if the board can take them. */
const char *unicycle_imus_objection(const unicycle_config *config);

/* From now on interrupts change the modes of port B's pins. */
void unicycle_imus_start(const unicycle_config *config, uint32_t period_us);

/* Call it once a period. It leaves a sample alone unless there is a new one, and times the next
 * reads to end just before `next_tick_us`. */
void unicycle_imus_read(unicycle_imu_sample *samples, uint32_t next_tick_us);

#endif
