#include "monitor/view.h"

#include "report/json_text.h"
#include "support/array.h"

#include <math.h>
#include <string.h>

static const char *const telemetry_facts[] = {"armed", "blockers", "last_disarm",
                                              "falls", "faults",   "imus_out"};

#define SET_FACT(seen, name, ...)                                                                  \
    snprintf(value_of(seen, name), sizeof(seen)->facts[0].value, __VA_ARGS__)

static size_t find_fact(const view *seen, const char *name) {
    size_t place = 0;
    while (place < seen->fact_count && strcmp(seen->facts[place].name, name) != 0) {
        place++;
    }
    return place;
}

const char *view_fact(const view *seen, const char *name) {
    const size_t place = find_fact(seen, name);
    return place < seen->fact_count ? seen->facts[place].value : "";
}

/* Of a fact that is in the list. */
static char *value_of(view *seen, const char *name) {
    return seen->facts[find_fact(seen, name)].value;
}

static void set_fact(view *seen, const char *name, const char *value) {
    const size_t place = find_fact(seen, name);
    if (place < MAX_FACTS) {
        seen->fact_count += place == seen->fact_count;
        snprintf(seen->facts[place].name, sizeof seen->facts[0].name, "%s", name);
        SET_FACT(seen, name, "%s", value);
    }
}

static void clear_telemetry_facts(view *seen) {
    for (size_t i = 0; i < COUNT_OF(telemetry_facts); i++) {
        set_fact(seen, telemetry_facts[i], "");
    }
}

void view_begin_session(view *seen) {
    seen->sessions++;
    seen->fact_count = 0;
    clear_telemetry_facts(seen);
}

void view_init(view *seen, const char *address, const unicycle_robot *robot) {
    seen->address = address;
    seen->robot = robot;
    seen->recording = "off";
    unicycle_fail(&seen->trouble, "connecting");
    signal_source_init(&seen->source, robot);
    view_begin_session(seen);
}

static bool is_count(double value) {
    return value >= 0.0 && value <= UINT32_MAX;
}

static void word_blockers(char *text, size_t size, uint32_t blockers) {
    size_t length = 0;
    snprintf(text, size, "none");
    for (uint32_t bit = 1; bit != 0 && length < size; bit <<= 1) {
        if (blockers & bit) {
            length += (size_t)snprintf(text + length, size - length, "%s%s", length > 0 ? "; " : "",
                                       unicycle_blocker_message(bit));
        }
    }
}

static void word_imus(char *text, size_t size, uint32_t imus) {
    size_t length = 0;
    snprintf(text, size, "none");
    for (unsigned imu = 0; imu < UNICYCLE_MAX_IMUS && length < size; imu++) {
        if (imus >> imu & 1u) {
            length += (size_t)snprintf(text + length, size - length, "%simu%u",
                                       length > 0 ? " " : "", imu + 1);
        }
    }
}

/* What a row lacks, as the raw stream's do, becomes unknown and does not linger. */
static void take_facts(view *seen, const double values[LOG_COLUMNS], uint64_t now_us) {
    clear_telemetry_facts(seen);
    if (is_count(values[LOG_ARMED])) {
        SET_FACT(seen, "armed", "%d", values[LOG_ARMED] > 0.0);
    }
    if (is_count(values[LOG_BLOCKERS])) {
        word_blockers(value_of(seen, "blockers"), sizeof seen->facts[0].value,
                      (uint32_t)values[LOG_BLOCKERS]);
    }
    if (is_count(values[LOG_DISARM_REASON])) {
        const uint32_t reason = (uint32_t)values[LOG_DISARM_REASON];
        SET_FACT(seen, "last_disarm", "%s",
                 unicycle_disarm_message((unicycle_disarm_reason)reason));
    }
    if (is_count(values[LOG_FALLS])) {
        SET_FACT(seen, "falls", "%.0f", values[LOG_FALLS]);
    }
    if (is_count(values[LOG_FAULTS])) {
        SET_FACT(seen, "faults", "%.0f", values[LOG_FAULTS]);
    }
    if (is_count(values[LOG_IMUS_OUT])) {
        word_imus(value_of(seen, "imus_out"), sizeof seen->facts[0].value,
                  (uint32_t)values[LOG_IMUS_OUT]);
    }
    seen->armed_told_us = now_us;
}

void view_add_row(view *seen, const log_row *row, uint64_t now_us) {
    log_row timed = *row;
    timed.step_s = fmax(row->values[LOG_TIME] - seen->source.before.values[LOG_TIME], 0.0);
    signal_row signals = {0};
    signal_source_step(&seen->source, &timed, &signals);
    memcpy(seen->samples[seen->rows++ % VIEW_SAMPLES], signals.values, sizeof signals.values);
    seen->row_us = now_us;
    take_facts(seen, row->values, now_us);
}

void view_add_reply(view *seen, const char *line, uint64_t now_us) {
    char name[sizeof seen->facts[0].name];
    int end = 0;
    if (sscanf(line, "# %31[a-z0-9_]%n", name, &end) == 1 && line[end] == ' ') {
        set_fact(seen, name, line + end + 1);
        seen->armed_told_us = strcmp(name, "armed") == 0 ? now_us : seen->armed_told_us;
        seen->reply_us = strcmp(name, "position_m") == 0 ? now_us : seen->reply_us;
    }
}

static void add_samples(cJSON *list, const view *seen, uint64_t from) {
    const uint64_t oldest = seen->rows > VIEW_SAMPLES ? seen->rows - VIEW_SAMPLES : 0;
    for (uint64_t row = from > oldest ? from : oldest; list && row < seen->rows; row++) {
        const double *values = seen->samples[row % VIEW_SAMPLES];
        cJSON *sample = cJSON_CreateObject();
        cJSON_AddNumberToObject(sample, "time_s", values[LOG_TIME]);
        for (size_t signal = 0; signal < SIGNALS; signal++) {
            if (isfinite(values[signal]) && signal_name(signal)) {
                cJSON_AddNumberToObject(sample, signal_name(signal), values[signal]);
            }
        }
        cJSON_AddItemToArray(list, sample);
    }
}

static double age_s(uint64_t then_us, uint64_t now_us) {
    return then_us > 0 ? (double)(now_us - then_us) / 1e6 : NAN;
}

cJSON *view_json(const view *seen, uint64_t from, uint64_t now_us) {
    static const size_t pose_columns[] = {LOG_ROLL, LOG_PITCH, LOG_YAW, LOG_REACTION_ANGLE,
                                          LOG_ROLLING_ANGLE};
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "address", sentence("%s", seen->address));
    cJSON_AddItemToObject(json, "robot", sentence("%s", seen->robot ? seen->robot->name : ""));
    cJSON_AddStringToObject(json, "recording", seen->recording);
    cJSON_AddBoolToObject(json, "connected", seen->connected);
    cJSON_AddItemToObject(json, "trouble", sentence("%s", seen->trouble.text));
    cJSON_AddNumberToObject(json, "session", (double)seen->sessions);
    cJSON_AddNumberToObject(json, "rows", (double)seen->rows);
    cJSON_AddNumberToObject(json, "skipped_lines", (double)seen->skipped_lines);
    cJSON_AddNumberToObject(json, "status_age_s", age_s(seen->armed_told_us, now_us));
    cJSON_AddNumberToObject(json, "reply_age_s", age_s(seen->reply_us, now_us));
    cJSON_AddNumberToObject(json, "telemetry_age_s", age_s(seen->row_us, now_us));

    cJSON *status = cJSON_AddObjectToObject(json, "status");
    for (const fact *each = seen->facts; each < seen->facts + seen->fact_count; each++) {
        cJSON_AddItemToObject(status, each->name, sentence("%s", each->value));
    }
    cJSON *pose = cJSON_AddObjectToObject(json, "pose");
    for (size_t i = 0; i < COUNT_OF(pose_columns); i++) {
        cJSON_AddNumberToObject(pose, log_column_name(pose_columns[i]),
                                seen->source.before.values[pose_columns[i]]);
    }
    add_samples(cJSON_AddArrayToObject(json, "samples"), seen, from);
    return json;
}
