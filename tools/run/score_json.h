/* A run's score as JSON. */
#ifndef TOOLS_RUN_SCORE_JSON_H
#define TOOLS_RUN_SCORE_JSON_H

#include "scenario/scenario.h"

#include <cjson/cJSON.h>

/* A new object, to which the caller may add. Null if memory runs out. */
cJSON *score_json(const unicycle_scenario *scenario);

#endif
