#include "report/json_text.h"

#include "support/text_reader.h"

#include <stdarg.h>

enum {
    MAX_BYTES = 1024,
    LAST_ASCII = 0x7f
};

cJSON *sentence(const char *format, ...) {
    char text[MAX_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!unicycle_text_is_utf8(text)) {
        for (char *letter = text; *letter != '\0'; letter++) {
            *letter = (char)((unsigned char)*letter > LAST_ASCII ? '?' : *letter);
        }
    }
    return cJSON_CreateString(text);
}
