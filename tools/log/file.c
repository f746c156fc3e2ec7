#include "log/file.h"

#include "log/telemetry_line.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

#define MAX_TIME_S 1e12
#define MAX_STAMP 1e20 /* in a unit that is not known yet */

static void count_trouble(log_trouble *trouble, size_t line, const unicycle_error *cause) {
    if (trouble->count++ == 0) {
        trouble->first_line = line;
        trouble->first_cause = *cause;
    }
}

static log_line_kind read_captured_line(log_file *file, const unicycle_text_line *line,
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
        count_trouble(&file->skipped, line->number, cause);
        return LOG_LINE_ROW;
    default:
        return LOG_LINE_ROW;
    }
}

/* Keeps the first line of numbers, unless a line of names can tell more. */
static void note_unusable(log_file *file, bool names, size_t line, const unicycle_error *cause) {
    if (file->unusable.count == 0 || (names && !file->saw_numbers)) {
        file->unusable = (log_trouble){1, line, *cause};
    }
    file->saw_numbers |= !names;
}

/* The first header or whole telemetry line decides the form, or a row that explains itself. */
static log_line_kind read_first_lines(log_file *file, const unicycle_text_line *line, log_row *row,
                                      unicycle_error *cause) {
    log_line_kind kind = log_table_read_header(&file->table, line, cause);
    const bool has_header = kind == LOG_LINE_HEADER;
    if (kind == LOG_LINE_SKIPPED) {
        note_unusable(file, true, line->number, cause);
    }
    if (!has_header && kind != LOG_LINE_FATAL) {
        unicycle_error torn;
        const log_line_kind captured = read_captured_line(file, line, row, &torn);
        if (captured == LOG_LINE_ROW) {
            file->form = LOG_FORM_CAPTURE;
            return captured;
        }
        if (captured == LOG_LINE_SKIPPED) {
            count_trouble(&file->skipped, line->number, &torn);
        }
        const unicycle_text_line trimmed = {line->text, strlen(line->text), line->number,
                                            line->whole};
        kind = log_table_start_without_header(&file->table, &trimmed, cause);
        if (kind == LOG_LINE_HEADER) {
            file->form = LOG_FORM_TABLE;
            file->skipped.count = 0;
            return log_table_read_row(&file->table, &trimmed, row, cause);
        }
    }
    if (has_header) {
        file->form = LOG_FORM_TABLE;
        file->skipped.count = 0; /* those lines were a title */
    }
    if (kind == LOG_LINE_SKIPPED) {
        note_unusable(file, false, line->number, cause);
        return LOG_LINE_NOTHING;
    }
    return kind;
}

bool log_file_is_spaced_by_rate(const log_file *file) {
    const log_header *header = &file->table.header;
    return file->table.given_rate_hz > 0.0
               ? !header->counts
               : file->form == LOG_FORM_TABLE && !header->has[LOG_TIME] && !header->has[LOG_DT];
}

/* Gives the row a time, or refuses it. */
static log_line_kind check_row(log_file *file, const unicycle_text_line *line, log_row *row,
                               unicycle_error *cause) {
    const double *values = row->values;
    const log_table *table = &file->table;
    const bool is_table = file->form == LOG_FORM_TABLE;
    if (values[LOG_FORMAT] > LOG_FORMAT_VERSION) {
        unicycle_fail(cause, "log format %g needs a later release; this one reads format %d",
                      values[LOG_FORMAT], LOG_FORMAT_VERSION);
        return LOG_LINE_FATAL;
    }
    const bool rated = log_file_is_spaced_by_rate(file);
    bool untimed = false;
    if (rated) {
        row->stamp_s = (double)file->rows / log_table_rate_hz(table);
    } else if (isnan(values[LOG_TIME]) && (is_table || isnan(values[LOG_ARMED]))) {
        untimed = values[LOG_DT] >= 0.0;
        const double next_s = file->rows > 0 ? (double)file->last_stamp + values[LOG_DT] : 0.0;
        row->stamp_s = untimed ? next_s : NAN;
    } else if (!is_table) {
        row->stamp_s = values[LOG_TIME];
    }
    const double most =
        !rated && table->header.unstated[LOG_QUANTITY_TIME] ? MAX_STAMP : MAX_TIME_S;
    if (!(fabsl(row->stamp_s) < most)) {
        unicycle_fail(cause, "the row has no time within %g s", MAX_TIME_S);
        return LOG_LINE_SKIPPED;
    }
    if (is_table && !line->whole && file->rows > 0 && row->stamp_s < file->last_stamp) {
        unicycle_fail(cause, "a torn line: its time is cut short");
        return LOG_LINE_SKIPPED;
    }
    file->untimed_rows += untimed;
    file->last_stamp = row->stamp_s;
    file->rows++;
    row->line = line->number;
    return LOG_LINE_ROW;
}

static log_line_kind read_line(log_file *file, const unicycle_text_line *line, log_row *row,
                               unicycle_error *cause) {
    log_line_kind kind;
    if (file->form == LOG_FORM_TABLE) {
        kind = log_table_read_row(&file->table, line, row, cause);
    } else if (file->form == LOG_FORM_CAPTURE) {
        kind = read_captured_line(file, line, row, cause);
    } else {
        kind = read_first_lines(file, line, row, cause);
    }
    if (kind == LOG_LINE_DAMAGED) {
        count_trouble(&file->damaged, line->number, cause);
        kind = LOG_LINE_ROW;
    }
    return kind == LOG_LINE_ROW ? check_row(file, line, row, cause) : kind;
}

/* The Arduino serial monitor puts the time of arrival before each line, the header's too. */
static void drop_monitor_stamp(unicycle_text_line *line) {
    const size_t length = strlen("12:00:00.000 -> ");
    if (line->length >= length && line->text[2] == ':' &&
        memcmp(line->text + length - 4, " -> ", 4) == 0) {
        line->text += length;
        line->length -= length;
    }
}

/* Among tagged lines, the rows may come after any number of others. */
static bool may_go_on(const log_file *file, size_t lines) {
    return file->rows > 0 || file->table.header.tag[0] != '\0' ||
           (lines < LOG_MAX_LINES_BEFORE_DATA && file->table.names_tried < LOG_MAX_NAMES_TRIED);
}

static unicycle_read_result parse_row(log_file *file, log_row *row, unicycle_error *error) {
    unicycle_error cause;
    for (size_t lines = 0; may_go_on(file, lines); lines++) {
        unicycle_text_line line;
        const unicycle_read_result result = unicycle_text_next(file->text, &line, error);
        if (result == UNICYCLE_READ_END && file->table.cells.open) {
            unicycle_fail(&cause, "a quote is not closed, so the rest of the file is one cell");
            count_trouble(&file->skipped, file->table.open_since, &cause);
        }
        if (result != UNICYCLE_READ_OK) {
            return result;
        }
        drop_monitor_stamp(&line);
        const log_line_kind kind = read_line(file, &line, row, &cause);
        if (kind == LOG_LINE_ROW) {
            return UNICYCLE_READ_OK;
        }
        if (kind == LOG_LINE_FATAL) {
            unicycle_fail(error, "%s:%zu: %s", file->name, line.number, cause.text);
            return UNICYCLE_READ_ERROR;
        }
        if (kind == LOG_LINE_SKIPPED) {
            count_trouble(&file->skipped, line.number, &cause);
        }
    }
    return UNICYCLE_READ_END;
}

static void explain_no_rows(const log_file *file, unicycle_error *error) {
    const log_trouble *trouble = file->form == LOG_FORM_UNKNOWN ? &file->unusable : &file->skipped;
    if (trouble->count > 0) {
        const bool advises = file->form == LOG_FORM_TABLE && !file->table.header.own_names;
        unicycle_fail(error, "%s:%zu: no row can be read: %s%s%s", file->name, trouble->first_line,
                      trouble->first_cause.text, advises ? "; " : "",
                      advises ? file->table.names.advice.text : "");
    } else if (file->form == LOG_FORM_TABLE) {
        unicycle_fail(error, "%s: the log has a header but no rows", file->name);
    } else if (unicycle_text_offset(file->text) == 0) {
        unicycle_fail(error, "%s: the file is empty", file->name);
    } else {
        unicycle_fail(error,
                      "%s: not a log: no header (such as time_s,ax_mps2,ay_mps2,az_mps2) and no "
                      "whole telemetry line in its first %d lines, or fewer if they are wide",
                      file->name, LOG_MAX_LINES_BEFORE_DATA);
    }
}

unicycle_read_result log_file_next(log_file *file, log_row *row, unicycle_error *error) {
    const unicycle_read_result result = parse_row(file, row, error);
    if (result == UNICYCLE_READ_END && file->rows == 0) {
        explain_no_rows(file, error);
        return UNICYCLE_READ_ERROR;
    }
    return result;
}

bool log_file_open(log_file *file, FILE *stream, const char *name, unicycle_error *error) {
    struct stat status;
    if (fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode)) {
        file->size_bytes = (double)status.st_size;
    }
    file->name = name;
    log_cells_init(&file->table.cells);
    log_cells_init(&file->table.above_cells);
    file->text = unicycle_text_open(stream, name, error);
    return file->text != NULL;
}

void log_file_close(log_file *file) {
    unicycle_text_close(file->text);
    log_cells_free(&file->table.cells);
    log_cells_free(&file->table.above_cells);
}
