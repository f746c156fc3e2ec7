/* The PC's own time, and keeping a simulation in step with it. */
#ifndef UNICYCLE_DEVICES_CLOCK_H
#define UNICYCLE_DEVICES_CLOCK_H

#include <stdint.h>

/* Microseconds from any origin. Never goes back. */
uint64_t unicycle_wall_us(void);

/* Starts from zeros. */
typedef struct unicycle_pacer {
    uint64_t origin_us; /* the wall time of simulated time 0 */
} unicycle_pacer;

/* Sleeps until `simulated_us` is due. After a long delay it carries on from now, without a rush. */
void unicycle_pacer_wait(unicycle_pacer *pacer, uint64_t simulated_us);

#endif
