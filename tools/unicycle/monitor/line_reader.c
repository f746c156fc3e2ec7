#include "monitor/line_reader.h"

#include "devices/clock.h"
#include "log/telemetry_line.h"

#include <math.h>
#include <string.h>

/* The page and its stop button carry on after a failure. */
static void record(line_reader *lines, const log_row *row, const char *line) {
    unicycle_error error;
    if (!lines->recording->stream || recorder_add(lines->recording, row, line, &error)) {
        return;
    }
    fprintf(stderr, "error: %s; the recording ends here\n", error.text);
    recorder_close(lines->recording);
    lines->recording_failed = true;
    pthread_mutex_lock(&lines->shared->lock);
    lines->shared->seen.recording = "failed";
    pthread_mutex_unlock(&lines->shared->lock);
}

/* The oldest firmware sends no time, so its rows get that of their arrival. */
static void complete(line_reader *lines, log_row *row, uint64_t now_us) {
    lines->first_row_us = lines->first_row_us > 0 ? lines->first_row_us : now_us;
    if (!isfinite(row->values[LOG_TIME])) {
        row->values[LOG_TIME] = (double)(now_us - lines->first_row_us) / 1e6;
    }
    if (isnan(row->values[LOG_FORMAT])) {
        row->values[LOG_FORMAT] = LOG_FORMAT_VERSION;
    }
}

static void end_line(line_reader *lines, bool ended) {
    if (lines->length == 0) {
        return;
    }
    log_row row;
    unicycle_error cause;
    telemetry_kind kind = TELEMETRY_TORN;
    if (lines->length <= LINE_READER_MAX_LINE_BYTES) {
        lines->line[lines->length] = '\0';
        kind = telemetry_parse_line(lines->line, ended, &row, &cause);
    }
    lines->length = 0;

    shared_state *shared = lines->shared;
    const bool has_row = kind == TELEMETRY_ROW || kind == TELEMETRY_ROW_AFTER_TORN;
    const uint64_t now_us = unicycle_wall_us();
    if (has_row) {
        complete(lines, &row, now_us);
        record(lines, &row, kind == TELEMETRY_ROW ? lines->line : "");
    }
    pthread_mutex_lock(&shared->lock);
    shared->seen.skipped_lines += kind == TELEMETRY_TORN || kind == TELEMETRY_ROW_AFTER_TORN;
    if (has_row) {
        if (row.values[LOG_TIME] < shared->seen.source.before.values[LOG_TIME]) {
            conversation_abandon(&shared->talk, "the robot has restarted");
            shared->seen.sessions++;
        }
        view_add_row(&shared->seen, &row, now_us);
    } else if (kind == TELEMETRY_REPLY && ended) {
        if (conversation_hear(&shared->talk, lines->line, now_us)) {
            view_add_reply(&shared->seen, lines->line, now_us);
        }
        shared->ok_us = strcmp(lines->line, "ok") == 0 ? now_us : shared->ok_us;
    }
    pthread_mutex_unlock(&shared->lock);
}

void line_reader_take(line_reader *lines, const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] == '\r' || bytes[i] == '\n' || bytes[i] == '\0') {
            end_line(lines, bytes[i] != '\0');
        } else if (lines->length <= LINE_READER_MAX_LINE_BYTES) {
            lines->line[lines->length++] = bytes[i];
        }
    }
}

void line_reader_cut(line_reader *lines) {
    end_line(lines, false);
}
