/* What `unicycle sim` prints at the end. */
#ifndef TOOLS_UNICYCLE_SIM_RESULT_H
#define TOOLS_UNICYCLE_SIM_RESULT_H

#include "sim/run_observer.h"

void sim_result_print(const run_observer *observer);

/* A new object. Null if memory runs out. */
struct cJSON *sim_result_json(const run_observer *observer);

#endif
