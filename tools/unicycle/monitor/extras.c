#include "monitor/extras.h"

#include "log/telemetry_line.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static bool is_fit(const char *name, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (!isgraph((unsigned char)name[i])) {
            return false;
        }
    }
    return length > 0 && length <= MAX_EXTRA_NAME_LENGTH;
}

static void store(extras *fields, const char *name, size_t length, double value) {
    if (!is_fit(name, length)) {
        fields->left_out = true;
        return;
    }
    size_t place = 0;
    while (place < fields->count && (strncmp(fields->names[place], name, length) != 0 ||
                                     fields->names[place][length] != '\0')) {
        place++;
    }
    if (place == MAX_EXTRAS) {
        fields->left_out = true;
        return;
    }
    if (place == fields->count) {
        memcpy(fields->names[fields->count++], name, length);
    }
    fields->values[place] = value;
}

void extras_read(extras *fields, const char *line) {
    for (size_t place = 0; place < fields->count; place++) {
        fields->values[place] = NAN;
    }
    for (const char *colon = strstr(line, ": "); colon; colon = strstr(colon + 1, ": ")) {
        const char *name = colon;
        while (name > line && !strchr(TELEMETRY_SEPARATORS, name[-1])) {
            name--;
        }
        const size_t length = (size_t)(colon - name);
        const char *number = colon + 1 + strspn(colon + 1, " \t");
        double value = NAN;
        if (log_field_find(name, length).column == LOG_COLUMNS &&
            log_parse_value(number, strcspn(number, TELEMETRY_SEPARATORS), &value)) {
            store(fields, name, length, value);
        }
    }
}
