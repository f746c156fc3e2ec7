#include "log/reader.h"

#include "log/merge.h"
#include "log/unit_check.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROWS_BETWEEN_CHECKS = 16384,
    FEW_REBOOTS = 10,
    FEW_ROWS = 2
};

struct log_reader {
    log_track tracks[LOG_MAX_FILES];
    FILE *own_streams[LOG_MAX_FILES];
    size_t files;
    log_merge merge;

    const log_row *ahead; /* the row after the one last handed out, or null at the end */
    bool finished;
    log_rhythm rhythm;
    log_summary summary;
    log_unit_check units;
};

static unicycle_read_result read_ahead(log_reader *reader, unicycle_error *error) {
    reader->ahead = NULL;
    return reader->files > 1 ? log_merge_next(&reader->merge, &reader->ahead, error)
                             : log_track_next(&reader->tracks[0], &reader->ahead, error);
}

static void note_columns(log_reader *reader, const log_row *row) {
    for (size_t column = 0; column < LOG_COLUMNS; column++) {
        reader->summary.filled[column] |= !isnan(row->values[column]);
    }
}

static bool add_file(log_reader *reader, FILE *stream, const log_input *input,
                     unicycle_error *error) {
    const size_t index = reader->files++;
    const char *columns = input->columns[input->columns[index] ? index : 0];
    log_track *track = &reader->tracks[index];
    log_table *table = &track->file.table;
    table->file_sensor = log_name_of_file(input->paths[index]);
    table->given_rate_hz = input->rate_hz;
    track->clipping.gyro_range_radps = input->gyro_range_radps;
    return log_file_open(&track->file, stream, input->paths[index], error) &&
           (!columns || log_column_list_parse(columns, &table->listed, error)) &&
           log_track_preview(track, input->paths[1] != NULL, error);
}

static bool has_only(const log_track *track, log_quantity sensor) {
    const bool *has = track->file.table.header.has;
    return has[log_quantity_column(sensor)] && !(has[LOG_IMU(0)] && has[LOG_IMU(0) + LOG_IMU_GYRO]);
}

static bool start_reading(log_reader *reader, unicycle_error *error) {
    log_track *first = &reader->tracks[0];
    log_track *last = &reader->tracks[reader->files - 1];
    const bool swapped = has_only(first, LOG_QUANTITY_GYRO);
    log_merge *merge = &reader->merge;
    merge->accel = swapped ? last : first;
    merge->gyro = swapped ? first : last;
    if (first != last &&
        !(has_only(merge->accel, LOG_QUANTITY_ACCEL) && has_only(merge->gyro, LOG_QUANTITY_GYRO))) {
        return unicycle_fail(
            error,
            "%s: to be merged with %s, one must hold only the accelerometer and the "
            "other only the gyro",
            first->file.name, last->file.name);
    }
    if (!log_infer_units(merge->accel, merge->gyro, &reader->summary.assumptions, error) ||
        read_ahead(reader, error) != UNICYCLE_READ_OK) {
        return false;
    }
    note_columns(reader, reader->ahead);
    return true;
}

static bool open_file(log_reader *reader, const log_input *input, unicycle_error *error) {
    const char *path = input->paths[reader->files];
    FILE *stream = reader->own_streams[reader->files] = fopen(path, "rb");
    return stream ? add_file(reader, stream, input, error)
                  : unicycle_fail(error, "%s: cannot read: %s", path, strerror(errno));
}

/* Reads `stream` if there is one, and otherwise the input's files. */
static log_reader *open_reader(const log_input *input, FILE *stream, unicycle_error *error) {
    log_reader *reader = calloc(1, sizeof *reader);
    if (!reader) {
        unicycle_fail(error, "%s: out of memory", input->paths[0]);
        return NULL;
    }
    const bool opened = stream ? add_file(reader, stream, input, error)
                               : open_file(reader, input, error) &&
                                     (!input->paths[1] || open_file(reader, input, error));
    if (!opened || !start_reading(reader, error)) {
        log_close(reader);
        return NULL;
    }
    error->text[0] = '\0';
    return reader;
}

log_reader *log_open(const log_input *input, unicycle_error *error) {
    return open_reader(input, NULL, error);
}

log_reader *log_open_stream(FILE *stream, const char *name, unicycle_error *error) {
    return open_reader(&(log_input){.paths = {name}}, stream, error);
}

void log_close(log_reader *reader) {
    for (size_t i = 0; reader && i < reader->files; i++) {
        log_file_close(&reader->tracks[i].file);
        log_track_free(&reader->tracks[i]);
        if (reader->own_streams[i]) {
            fclose(reader->own_streams[i]);
        }
    }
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
    for (size_t sensor = 0; sensor < 2 && adds; sensor++) {
        row->clipped[sensor] |= next->clipped[sensor];
    }
    return adds;
}

static void place_in_time(log_reader *reader, log_row *row) {
    row->rebooted = row->step_s < 0.0;
    row->step_s = row->rebooted ? 0.0 : row->step_s;
    row->after_gap = log_rhythm_is_late(&reader->rhythm, row->step_s);
    log_summary_add(&reader->summary, row);
    row->elapsed_s = reader->summary.duration_s;
}

static bool check_so_far(const log_reader *reader, unicycle_error *error) {
    for (const log_track *track = reader->tracks; track < reader->tracks + reader->files; track++) {
        const size_t rows = track->file.rows;
        if (track->steps_back > FEW_REBOOTS && track->steps_back > rows / 4) {
            return unicycle_fail(error, "%s: time goes back at %zu of %zu rows; sort them by time",
                                 track->file.name, track->steps_back, rows);
        }
        if (rows > FEW_ROWS && track->clock.stalled_rows > rows / 2) {
            return unicycle_fail(error, "%s: %s", track->file.name, LOG_NO_ADVANCE);
        }
    }
    unicycle_error cause;
    return log_unit_check_passes(&reader->units, &cause) ||
           unicycle_fail(error, "%s: %s", reader->merge.accel->file.name, cause.text);
}

static void finish(log_reader *reader) {
    log_summary *summary = &reader->summary;
    summary->skipped = reader->tracks[0].file.skipped;
    summary->skipped.count += reader->tracks[1].file.skipped.count;
    summary->untimed_rows = reader->tracks[0].file.untimed_rows;
    for (size_t i = 0; i < reader->files; i++) {
        const log_track *track = &reader->tracks[i];
        const char *which =
            track == reader->merge.gyro ? "in the gyro's file, " : "in the accelerometer's file, ";
        log_summary_describe_file(summary, track, reader->files > 1 ? which : "");
    }
    log_summary_describe_rows(summary);
    unicycle_error doubt;
    if (!log_unit_check_is_plausible(&reader->units, &doubt)) {
        log_note(&summary->warnings, "%s", doubt.text);
    }
    if (reader->merge.matched_rows < reader->merge.rows) {
        log_note(&summary->warnings, "%zu of the gyro's rows have no acceleration near their time",
                 reader->merge.rows - reader->merge.matched_rows);
    }
    const log_table *table = &reader->merge.accel->file.table;
    if (table->header.width > 0 && !table->header.own_names &&
        summary->downward_rows > summary->rows / 2) {
        log_note(&summary->assumptions,
                 "assumed that z points down, so roll is near 180 degrees; if the file has the "
                 "opposite sign, as iOS gives, use --columns -accel");
    }
}

unicycle_read_result log_next(log_reader *reader, log_row *row, unicycle_error *error) {
    if (!reader->ahead) {
        if (!reader->finished) {
            finish(reader);
        }
        reader->finished = true;
        return check_so_far(reader, error) ? UNICYCLE_READ_END : UNICYCLE_READ_ERROR;
    }
    *row = *reader->ahead;
    unicycle_read_result result;
    do {
        result = read_ahead(reader, error);
    } while (result == UNICYCLE_READ_OK && merge_same_tick(row, reader->ahead));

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
    return reader->summary.filled[column] || reader->tracks[0].file.table.header.has[column] ||
           reader->tracks[1].file.table.header.has[column];
}

size_t log_imu_count(const log_reader *reader) {
    size_t count = UNICYCLE_MAX_IMUS;
    while (count > 0 && !log_has(reader, LOG_IMU(count - 1))) {
        count--;
    }
    return count;
}

double log_fraction_read(const log_reader *reader) {
    const log_file *file = &reader->merge.gyro->file;
    const double offset = (double)unicycle_text_offset(file->text);
    return file->size_bytes > 0.0 ? fmin(offset / file->size_bytes, 1.0) : 0.0;
}

const log_summary *log_summarise(const log_reader *reader) {
    return &reader->summary;
}

const log_table_names *log_names(const log_reader *reader) {
    return &reader->tracks[0].file.table.names;
}

const char *log_name(const log_reader *reader) {
    return reader->tracks[0].file.name;
}
