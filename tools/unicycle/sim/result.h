/* What `unicycle sim` prints at the end. */
#ifndef TOOLS_UNICYCLE_SIM_RESULT_H
#define TOOLS_UNICYCLE_SIM_RESULT_H

#include "sim/follower.h"

void sim_result_print(const sim_follower *follower);

/* A new object. Null if memory runs out. */
struct cJSON *sim_result_json(const sim_follower *follower);

#endif
