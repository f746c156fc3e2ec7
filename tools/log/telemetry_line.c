#include "log/telemetry_line.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    DT_DECIMALS = 6 /* as the original firmware writes it */
};

typedef struct line_fields {
    bool seen[LOG_COLUMNS];
    size_t last_column;
    const char *last_value;
} line_fields;

static bool is_reply(const char *text) {
    return text[0] == '#' || strncmp(text, "error:", strlen("error:")) == 0 ||
           (strncmp(text, "ok", 2) == 0 && strchr(" :,", text[2]));
}

/* The last place where a field of this name starts, or null. */
static const char *find_last(const char *text, const char *name) {
    const size_t length = strlen(name);
    const char *found = NULL;
    for (const char *colon = strchr(text, ':'); colon; colon = strchr(colon + 1, ':')) {
        if ((size_t)(colon - text) >= length && strncasecmp(colon - length, name, length) == 0) {
            found = colon - length;
        }
    }
    return found;
}

/* Each form of the line has its own first field. */
static const char *find_start(const char *text) {
    const char *raw = find_last(text, "time_s");
    const char *dashboard = find_last(text, "active");
    if (raw && dashboard) {
        return raw > dashboard ? raw : dashboard;
    }
    if (raw || dashboard) {
        return raw ? raw : dashboard;
    }
    return find_last(text, "AX1");
}

/* Reads the number at `*text` into `field`, and moves on to what follows it. */
static bool read_value(const char **text, log_field field, log_row *row, line_fields *fields,
                       unicycle_error *cause) {
    const char *value = *text + strspn(*text, " \t");
    const size_t length = strcspn(value, TELEMETRY_SEPARATORS);
    double number = NAN;
    if (length == 0 || !log_parse_value(value, length, &number)) {
        return unicycle_fail(cause, "a torn line: a field holds no number");
    }
    if (field.column < LOG_COLUMNS) {
        if (fields->seen[field.column] && !field.canonical) {
            return unicycle_fail(cause, "a torn line: a field comes twice");
        }
        fields->seen[field.column] = true;
        row->values[field.column] = number * field.scale;
    }
    fields->last_column = field.column;
    fields->last_value = value;
    *text = value + length;
    return true;
}

/* The first of the three columns that a name such as `imu2_radps` stands for, or LOG_COLUMNS. */
static size_t find_vector(const char *name) {
    const size_t prefix = strlen("imu");
    if (strncmp(name, "imu", prefix) != 0 || name[prefix] < '1' ||
        name[prefix] > '0' + UNICYCLE_MAX_IMUS) {
        return LOG_COLUMNS;
    }
    const size_t first = LOG_IMU((size_t)(name[prefix] - '1'));
    const char *unit = name + prefix + 1;
    if (strncmp(unit, "_mps2:", strlen("_mps2:")) == 0) {
        return first;
    }
    return strncmp(unit, "_radps:", strlen("_radps:")) == 0 ? first + LOG_IMU_GYRO : LOG_COLUMNS;
}

static bool read_fields(const char *text, log_row *row, line_fields *fields,
                        unicycle_error *cause) {
    while (*text != '\0') {
        const size_t name_length = strcspn(text, ":" TELEMETRY_SEPARATORS);
        if (text[name_length] != ':') {
            return unicycle_fail(cause, "a torn line: a field has no value");
        }
        const size_t vector = find_vector(text);
        const size_t count = vector < LOG_COLUMNS ? 3 : 1;
        log_field field =
            count == 1 ? log_field_find(text, name_length) : (log_field){vector, 1.0, true};
        text += name_length + 1;
        for (size_t i = 0; i < count; i++, field.column++) {
            if (!read_value(&text, field, row, fields, cause)) {
                return false;
            }
        }
        text += strspn(text, TELEMETRY_SEPARATORS);
    }
    return true;
}

static bool has_its_end(const line_fields *fields, bool ended) {
    if (fields->seen[LOG_FORMAT]) {
        return ended || fields->last_column == LOG_FORMAT;
    }
    if (ended) {
        /* Lines that have the duties go on to the format. */
        return fields->seen[LOG_DT] && !fields->seen[LOG_REACTION_DUTY];
    }
    const char *point = strchr(fields->last_value, '.');
    return fields->last_column == LOG_DT && point && strlen(point + 1) >= DT_DECIMALS;
}

/* Bytes lost in the middle leave a line that starts and ends well. */
static bool has_its_middle(const line_fields *fields) {
    const bool *seen = fields->seen;
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        for (size_t first = LOG_IMU(imu); first < LOG_IMU(imu) + LOG_IMU_AGE; first += 3) {
            if (seen[first] != seen[first + 1] || seen[first] != seen[first + 2]) {
                return false;
            }
        }
    }
    for (size_t i = 1; i < UNICYCLE_COVARIANCE_COUNT; i++) {
        if (seen[LOG_COVARIANCE + i] && !seen[LOG_COVARIANCE + i - 1]) {
            return false;
        }
    }
    return seen[LOG_ROLL] && seen[LOG_PITCH] && seen[LOG_ARMED] == seen[LOG_TIME];
}

/* The line has fields for two IMUs, and a robot with one sends zeros for the second. */
static void drop_absent_imu(log_row *row) {
    double *accel = &row->values[LOG_IMU(1)];
    if (accel[0] == 0.0 && accel[1] == 0.0 && accel[2] == 0.0 && isnan(accel[LOG_IMU_GYRO])) {
        accel[0] = accel[1] = accel[2] = NAN;
    }
}

telemetry_kind telemetry_parse_line(const char *text, bool ended, log_row *row,
                                    unicycle_error *cause) {
    if (is_reply(text)) {
        return TELEMETRY_REPLY;
    }
    const char *start = find_start(text);
    if (!start) {
        unicycle_fail(cause, "a torn line, or no telemetry");
        return TELEMETRY_TORN;
    }
    log_row_clear(row);
    line_fields fields = {.last_value = ""};
    if (!read_fields(start, row, &fields, cause)) {
        return TELEMETRY_TORN;
    }
    if (!has_its_end(&fields, ended) || !has_its_middle(&fields)) {
        unicycle_fail(cause, "a torn line: fields are missing");
        return TELEMETRY_TORN;
    }
    drop_absent_imu(row);

    /* Other text before the start is a terminal's time stamp or prompt. */
    const char *first_field = strstr(text, ": ");
    if (first_field && first_field < start) {
        unicycle_fail(cause, "a torn line runs into the next");
        return TELEMETRY_ROW_AFTER_TORN;
    }
    return TELEMETRY_ROW;
}
