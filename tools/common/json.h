/* The output of --json. */
#ifndef TOOLS_COMMON_JSON_H
#define TOOLS_COMMON_JSON_H

#include "support/error.h"

#include <cjson/cJSON.h>

/* Adds `item` as `prefix` and `name` joined, and takes it over even on failure. */
bool json_add(cJSON *object, const char *prefix, const char *name, cJSON *item);

/* Prints `json` to stdout and deletes it. Null stands for memory having run out. */
bool json_print(cJSON *json, unicycle_error *error);

#endif
