/* The two IMUs. Each is set up in the background, and neither ever makes the tick wait. */
#ifndef UNICYCLE_STM32F4_IMUS_H
#define UNICYCLE_STM32F4_IMUS_H

#include <unicycle/imu.h>

/* Call each `read` once a period. It leaves `sample` alone unless there is a new one. */

void unicycle_gy25t_start(uint32_t period_us);

/* Also times the next transfer to end just before `next_tick_us`. */
void unicycle_gy25t_read(unicycle_imu_sample *sample, uint32_t next_tick_us);

void unicycle_gy95t_start(uint32_t period_us);
void unicycle_gy95t_read(unicycle_imu_sample *sample);

#endif
