#include "common/json.h"

#include <stdio.h>

bool json_add(cJSON *object, const char *prefix, const char *name, cJSON *item) {
    char key[64];
    snprintf(key, sizeof key, "%s%s", prefix, name);
    if (!cJSON_AddItemToObject(object, key, item)) {
        cJSON_Delete(item);
        return false;
    }
    return true;
}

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
