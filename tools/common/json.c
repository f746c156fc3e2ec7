#include "common/json.h"

#include <stdio.h>

bool json_print(cJSON *json, unicycle_error *error) {
    char *text = cJSON_Print(json);
    cJSON_Delete(json);
    if (!text) {
        return unicycle_fail(error, "out of memory");
    }
    puts(text);
    cJSON_free(text);
    return true;
}
