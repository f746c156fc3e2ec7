#include "report/file_notes.h"

#include "report/json_text.h"

#include <ctype.h>

cJSON *file_sentences(const log_notes *notes) {
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < notes->count; i++) {
        const char *text = notes->items[i].text;
        cJSON_AddItemToArray(list, sentence("%c%s.", toupper((unsigned char)text[0]), text + 1));
    }
    return list;
}

cJSON *file_unknown_columns(const log_table_names *names) {
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < names->unknown_count; i++) {
        cJSON_AddItemToArray(list, sentence("%s", names->unknown[i]));
    }
    return list;
}
