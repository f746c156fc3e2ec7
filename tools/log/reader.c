#include "log/reader.h"

#include "log/table.h"
#include "log/telemetry_line.h"
#include "log/unit_check.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define MAX_TIME_S 1e12

enum {
    ROWS_BETWEEN_CHECKS = 16384,
    FEW_REBOOTS = 10
};

typedef enum log_form {
    FORM_UNKNOWN,
    FORM_TABLE,
    FORM_CAPTURE
} log_form;

struct log_reader {
    const char *name;
    FILE *own_stream;
    unicycle_text_reader *text;
    double size_bytes;
    log_form form;
    log_table table;
    log_trouble timeless_header;

    log_row ahead; /* the row after the one last handed out */
    bool has_ahead;
    double parsed_time_s; /* of `ahead` */
    double given_time_s;
    log_summary summary;
    log_unit_check units;
};

static void count_trouble(log_trouble *trouble, size_t line, const unicycle_error *cause) {
    if (trouble->count++ == 0) {
        trouble->first_line = line;
        trouble->first_cause = *cause;
    }
}

static log_line_kind read_captured_line(log_reader *reader, const unicycle_text_line *line,
                                        log_row *row, unicycle_error *cause) {
    const char *text = unicycle_text_trim(line->text);
    if (*text == '\0') {
        return LOG_LINE_NOTHING;
    }
    switch (telemetry_parse_line(text, line->whole, row, cause)) {
    case TELEMETRY_REPLY:
        return LOG_LINE_NOTHING;
    case TELEMETRY_TORN:
        return LOG_LINE_SKIPPED;
    case TELEMETRY_ROW_AFTER_TORN:
        count_trouble(&reader->summary.skipped, line->number, cause);
        return LOG_LINE_ROW;
    default:
        return LOG_LINE_ROW;
    }
}

/* The first header or whole telemetry line decides the form. */
static log_line_kind read_first_lines(log_reader *reader, const unicycle_text_line *line,
                                      log_row *row, unicycle_error *cause) {
    log_line_kind kind = log_table_read_header(&reader->table, line, cause);
    if (kind == LOG_LINE_HEADER) {
        reader->form = FORM_TABLE;
        reader->summary.skipped.count = 0; /* those lines were a title */
        return kind;
    }
    if (kind == LOG_LINE_FATAL) {
        return kind;
    }
    if (kind == LOG_LINE_SKIPPED) {
        count_trouble(&reader->timeless_header, line->number, cause);
    }
    kind = read_captured_line(reader, line, row, cause);
    reader->form = kind == LOG_LINE_ROW ? FORM_CAPTURE : FORM_UNKNOWN;
    return kind;
}

/* Gives the row a time, or refuses it. */
static log_line_kind check_row(log_reader *reader, const unicycle_text_line *line, log_row *row,
                               unicycle_error *cause) {
    double *values = row->values;
    if (values[LOG_FORMAT] > LOG_FORMAT_VERSION) {
        unicycle_fail(cause, "log format %g needs a later release; this one reads format %d",
                      values[LOG_FORMAT], LOG_FORMAT_VERSION);
        return LOG_LINE_FATAL;
    }
    const bool untimed = isnan(values[LOG_TIME]) && values[LOG_DT] >= 0.0 &&
                         (reader->form == FORM_TABLE || isnan(values[LOG_ARMED]));
    if (untimed) {
        values[LOG_TIME] = reader->has_ahead ? reader->parsed_time_s + values[LOG_DT] : 0.0;
    }
    if (!(fabs(values[LOG_TIME]) < MAX_TIME_S)) {
        unicycle_fail(cause, "the row has no time within %g s", MAX_TIME_S);
        return LOG_LINE_SKIPPED;
    }
    if (reader->form == FORM_TABLE && !line->whole && reader->has_ahead &&
        values[LOG_TIME] < reader->parsed_time_s) {
        unicycle_fail(cause, "a torn line: its time is cut short");
        return LOG_LINE_SKIPPED;
    }
    reader->summary.untimed_rows += untimed;
    reader->parsed_time_s = values[LOG_TIME];
    row->line = line->number;
    return LOG_LINE_ROW;
}

static log_line_kind read_line(log_reader *reader, const unicycle_text_line *line, log_row *row,
                               unicycle_error *cause) {
    log_line_kind kind;
    if (reader->form == FORM_TABLE) {
        kind = log_table_read_row(&reader->table, line, row, cause);
    } else if (reader->form == FORM_CAPTURE) {
        kind = read_captured_line(reader, line, row, cause);
    } else {
        kind = read_first_lines(reader, line, row, cause);
    }
    if (kind == LOG_LINE_DAMAGED) {
        count_trouble(&reader->summary.damaged, line->number, cause);
        kind = LOG_LINE_ROW;
    }
    return kind == LOG_LINE_ROW ? check_row(reader, line, row, cause) : kind;
}

static unicycle_read_result parse_row(log_reader *reader, log_row *row, unicycle_error *error) {
    unicycle_error cause;
    for (size_t lines = 0; reader->has_ahead || lines < LOG_MAX_LINES_BEFORE_DATA; lines++) {
        unicycle_text_line line;
        const unicycle_read_result result = unicycle_text_next(reader->text, &line, error);
        if (result == UNICYCLE_READ_END && reader->table.cells.open) {
            unicycle_fail(&cause, "a quote is not closed, so the rest of the file is one cell");
            count_trouble(&reader->summary.skipped, reader->table.open_since, &cause);
        }
        if (result != UNICYCLE_READ_OK) {
            return result;
        }
        const log_line_kind kind = read_line(reader, &line, row, &cause);
        if (kind == LOG_LINE_ROW) {
            return UNICYCLE_READ_OK;
        }
        if (kind == LOG_LINE_FATAL) {
            unicycle_fail(error, "%s:%zu: %s", reader->name, line.number, cause.text);
            return UNICYCLE_READ_ERROR;
        }
        if (kind == LOG_LINE_SKIPPED) {
            count_trouble(&reader->summary.skipped, line.number, &cause);
        }
    }
    return UNICYCLE_READ_END;
}

static void note_columns(log_reader *reader, const log_row *row) {
    for (size_t column = 0; column < LOG_COLUMNS; column++) {
        reader->summary.filled[column] |= !isnan(row->values[column]);
    }
}

static void explain_no_rows(const log_reader *reader, unicycle_error *error) {
    const log_trouble *trouble =
        reader->form == FORM_UNKNOWN ? &reader->timeless_header : &reader->summary.skipped;
    if (trouble->count > 0) {
        unicycle_fail(error, "%s:%zu: no row can be read: %s", reader->name, trouble->first_line,
                      trouble->first_cause.text);
    } else if (reader->form == FORM_TABLE) {
        unicycle_fail(error, "%s: the log has a header but no rows", reader->name);
    } else if (unicycle_text_offset(reader->text) == 0) {
        unicycle_fail(error, "%s: the file is empty", reader->name);
    } else {
        unicycle_fail(error,
                      "%s: not a log: no header (such as time_s,ax_mps2,ay_mps2,az_mps2) and no "
                      "whole telemetry line in its first %d lines",
                      reader->name, LOG_MAX_LINES_BEFORE_DATA);
    }
}

static bool start_reading(log_reader *reader, FILE *stream, unicycle_error *error) {
    struct stat status;
    if (fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode)) {
        reader->size_bytes = (double)status.st_size;
    }
    reader->text = unicycle_text_open(stream, reader->name, error);
    if (!reader->text) {
        return false;
    }
    const unicycle_read_result result = parse_row(reader, &reader->ahead, error);
    if (result == UNICYCLE_READ_END) {
        explain_no_rows(reader, error);
    }
    reader->has_ahead = result == UNICYCLE_READ_OK;
    note_columns(reader, &reader->ahead);
    return reader->has_ahead;
}

log_reader *log_open_stream(FILE *stream, const char *name, unicycle_error *error) {
    log_reader *reader = calloc(1, sizeof *reader);
    if (!reader) {
        unicycle_fail(error, "%s: out of memory", name);
        return NULL;
    }
    reader->name = name;
    log_cells_init(&reader->table.cells);
    if (!start_reading(reader, stream, error)) {
        log_close(reader);
        return NULL;
    }
    return reader;
}

log_reader *log_open(const char *path, unicycle_error *error) {
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        unicycle_fail(error, "%s: cannot read: %s", path, strerror(errno));
        return NULL;
    }
    log_reader *reader = log_open_stream(stream, path, error);
    if (reader) {
        reader->own_stream = stream;
    } else {
        fclose(stream);
    }
    return reader;
}

void log_close(log_reader *reader) {
    if (!reader) {
        return;
    }
    if (reader->own_stream) {
        fclose(reader->own_stream);
    }
    unicycle_text_close(reader->text);
    log_cells_free(&reader->table.cells);
    free(reader);
}

/* The raw stream spreads a tick of many IMUs over several lines. */
static bool merge_same_tick(log_row *row, const log_row *next) {
    if (next->values[LOG_TIME] != row->values[LOG_TIME]) {
        return false;
    }
    bool adds = false;
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        const size_t age = LOG_IMU(imu) + LOG_IMU_AGE;
        if (!isnan(next->values[age]) && isnan(row->values[age])) {
            memcpy(&row->values[LOG_IMU(imu)], &next->values[LOG_IMU(imu)],
                   LOG_IMU_COLUMNS * sizeof(double));
            adds = true;
        }
    }
    return adds;
}

static void place_in_time(log_reader *reader, log_row *row) {
    log_summary *summary = &reader->summary;
    const double step_s = summary->rows > 0 ? row->values[LOG_TIME] - reader->given_time_s : 0.0;
    reader->given_time_s = row->values[LOG_TIME];
    row->rebooted = step_s < 0.0;
    row->step_s = row->rebooted ? 0.0 : step_s;
    summary->rows++;
    summary->reboots += row->rebooted;
    summary->duration_s += row->step_s;
    row->elapsed_s = summary->duration_s;
}

static bool check_so_far(const log_reader *reader, unicycle_error *error) {
    const log_summary *summary = &reader->summary;
    if (summary->reboots > FEW_REBOOTS && summary->reboots > summary->rows / 4) {
        return unicycle_fail(error, "%s: time goes back at %zu of %zu rows; sort them by time",
                             reader->name, summary->reboots, summary->rows);
    }
    unicycle_error cause;
    return log_unit_check_passes(&reader->units, &cause) ||
           unicycle_fail(error, "%s: %s", reader->name, cause.text);
}

unicycle_read_result log_next(log_reader *reader, log_row *row, unicycle_error *error) {
    if (!reader->has_ahead) {
        log_unit_check_is_plausible(&reader->units, &reader->summary.doubt);
        return check_so_far(reader, error) ? UNICYCLE_READ_END : UNICYCLE_READ_ERROR;
    }
    *row = reader->ahead;
    unicycle_read_result result;
    do {
        result = parse_row(reader, &reader->ahead, error);
    } while (result == UNICYCLE_READ_OK && merge_same_tick(row, &reader->ahead));
    reader->has_ahead = result == UNICYCLE_READ_OK;

    place_in_time(reader, row);
    note_columns(reader, row);
    log_unit_check_add(&reader->units, row);
    const bool check_is_due = reader->summary.rows % ROWS_BETWEEN_CHECKS == 0;
    if (result == UNICYCLE_READ_ERROR || (check_is_due && !check_so_far(reader, error))) {
        return UNICYCLE_READ_ERROR;
    }
    return UNICYCLE_READ_OK;
}

bool log_has(const log_reader *reader, size_t column) {
    return reader->summary.filled[column] || reader->table.header.has[column];
}

size_t log_imu_count(const log_reader *reader) {
    size_t count = UNICYCLE_MAX_IMUS;
    while (count > 0 && !log_has(reader, LOG_IMU(count - 1))) {
        count--;
    }
    return count;
}

double log_fraction_read(const log_reader *reader) {
    const double offset = (double)unicycle_text_offset(reader->text);
    return reader->size_bytes > 0.0 ? fmin(offset / reader->size_bytes, 1.0) : 0.0;
}

const log_summary *log_summarise(const log_reader *reader) {
    return &reader->summary;
}

static void print_trouble(const log_reader *reader, const log_trouble *trouble, const char *verb,
                          FILE *stream) {
    if (trouble->count > 0) {
        fprintf(stream, "warning: %s: %s %zu %s; the first is line %zu: %s\n", reader->name, verb,
                trouble->count, trouble->count == 1 ? "row" : "rows", trouble->first_line,
                trouble->first_cause.text);
    }
}

void log_print_warnings(const log_reader *reader, FILE *stream) {
    const log_summary *summary = &reader->summary;
    print_trouble(reader, &summary->skipped, "skipped", stream);
    print_trouble(reader, &summary->damaged, "skipped unreadable cells in", stream);
    if (summary->reboots > 0) {
        fprintf(stream, "warning: %s: time goes back %zu %s, taken for a reboot\n", reader->name,
                summary->reboots, summary->reboots == 1 ? "time" : "times");
    }
    if (summary->untimed_rows > 0) {
        fprintf(stream,
                "warning: %s: %zu rows have no time; they are spaced by their dt, which is too "
                "close if not every tick was logged\n",
                reader->name, summary->untimed_rows);
    }
    if (summary->doubt.text[0] != '\0') {
        fprintf(stream, "warning: %s: %s\n", reader->name, summary->doubt.text);
    }
}
