#include "monitor/view.h"

#include "report/json_text.h"
#include "support/array.h"

#include <math.h>
#include <string.h>

static const char *const fact_names[FACTS] = {"armed", "blockers", "last_disarm",
                                              "falls", "faults",   "imus_out"};

#define SET_FACT(seen, fact, ...) snprintf((seen)->facts[fact], sizeof(seen)->facts[0], __VA_ARGS__)

void view_init(view *seen, const char *address, const unicycle_robot *robot) {
    seen->address = address;
    seen->robot = robot;
    seen->recording = "off";
    unicycle_fail(&seen->trouble, "connecting");
    signal_source_init(&seen->source, robot);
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
    memset(seen->facts, 0, sizeof seen->facts);
    if (is_count(values[LOG_ARMED])) {
        SET_FACT(seen, FACT_ARMED, "%d", values[LOG_ARMED] > 0.0);
    }
    if (is_count(values[LOG_BLOCKERS])) {
        word_blockers(seen->facts[FACT_BLOCKERS], sizeof seen->facts[0],
                      (uint32_t)values[LOG_BLOCKERS]);
    }
    if (is_count(values[LOG_DISARM_REASON])) {
        const uint32_t reason = (uint32_t)values[LOG_DISARM_REASON];
        SET_FACT(seen, FACT_LAST_DISARM, "%s",
                 unicycle_disarm_message((unicycle_disarm_reason)reason));
    }
    if (is_count(values[LOG_FALLS])) {
        SET_FACT(seen, FACT_FALLS, "%.0f", values[LOG_FALLS]);
    }
    if (is_count(values[LOG_FAULTS])) {
        SET_FACT(seen, FACT_FAULTS, "%.0f", values[LOG_FAULTS]);
    }
    if (is_count(values[LOG_IMUS_OUT])) {
        word_imus(seen->facts[FACT_IMUS_OUT], sizeof seen->facts[0],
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
    for (view_fact fact = 0; fact < FACTS; fact++) {
        char start[32];
        const size_t length = (size_t)snprintf(start, sizeof start, "# %s ", fact_names[fact]);
        if (strncmp(line, start, length) == 0) {
            SET_FACT(seen, fact, "%s", line + length);
            seen->armed_told_us = fact == FACT_ARMED ? now_us : seen->armed_told_us;
        }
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
    cJSON_AddNumberToObject(json, "rows", (double)seen->rows);
    cJSON_AddNumberToObject(json, "skipped_lines", (double)seen->skipped_lines);
    cJSON_AddNumberToObject(json, "status_age_s", age_s(seen->armed_told_us, now_us));
    cJSON_AddNumberToObject(json, "telemetry_age_s", age_s(seen->row_us, now_us));

    cJSON *status = cJSON_AddObjectToObject(json, "status");
    for (view_fact fact = 0; fact < FACTS; fact++) {
        cJSON_AddItemToObject(status, fact_names[fact], sentence("%s", seen->facts[fact]));
    }
    cJSON *pose = cJSON_AddObjectToObject(json, "pose");
    for (size_t i = 0; i < COUNT_OF(pose_columns); i++) {
        cJSON_AddNumberToObject(pose, log_column_name(pose_columns[i]),
                                seen->source.before.values[pose_columns[i]]);
    }
    add_samples(cJSON_AddArrayToObject(json, "samples"), seen, from);
    return json;
}
