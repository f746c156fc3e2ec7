#include "monitor/recorder.h"

#include "support/output_file.h"

#include <csv.h>
#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const recorder *recording, unicycle_error *error) {
    return unicycle_fail(error, "%s: cannot write: %s", recording->path, strerror(errno));
}

bool recorder_open(recorder *recording, const char *path, unicycle_error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && (status.st_size > 0 || !S_ISREG(status.st_mode))) {
        return unicycle_fail(error, "%s: already exists; a recording needs a new file", path);
    }
    recording->path = path;
    FILE *stream = fopen(path, "a+");
    if (!stream) {
        return cannot_write(recording, error);
    }
    /* An empty file may be that of another monitor, which has had no row yet. */
    if (lockf(fileno(stream), F_TLOCK, 0) != 0 && (errno == EACCES || errno == EAGAIN)) {
        fclose(stream);
        return unicycle_fail(error, "%s: another program is recording to it", path);
    }
    recording->stream = stream;
    return true;
}

/* A spreadsheet would run a name such as =A1 as a formula, and may split one at a semicolon. */
static void write_name(FILE *stream, const char *name) {
    char text[MAX_EXTRA_NAME_LENGTH + sizeof "'"];
    snprintf(text, sizeof text, "%s%s", strchr("=+-@", name[0]) ? "'" : "", name);
    for (char *semicolon = strchr(text, ';'); semicolon; semicolon = strchr(semicolon, ';')) {
        *semicolon = '_';
    }
    if (strchr(text, '"')) {
        csv_fwrite(stream, text, strlen(text));
    } else {
        fputs(text, stream);
    }
}

static void write_header(const recorder *recording, FILE *stream) {
    for (size_t column = 0; column < recording->width; column++) {
        const size_t field = recording->fields[column];
        write_name(stream, field < LOG_COLUMNS ? log_column_name(field)
                                               : recording->added.names[field - LOG_COLUMNS]);
        fputc(column + 1 < recording->width ? ',' : '\n', stream);
    }
}

static void copy_rows(FILE *from, FILE *to, size_t empty_cells) {
    char line[RECORDER_FIELDS * 2 * MAX_EXTRA_NAME_LENGTH];
    rewind(from);
    for (bool is_header = true; fgets(line, sizeof line, from); is_header = false) {
        if (!is_header) {
            fwrite(line, 1, strcspn(line, "\n"), to);
            for (size_t cell = 0; cell < empty_cells; cell++) {
                fputc(',', to);
            }
            fputc('\n', to);
        }
    }
}

/* Readers want one header for the whole file, so a wider copy takes its place. */
static bool widen_file(recorder *recording, size_t old_width, unicycle_error *error) {
    unicycle_output_file wider = {0};
    if (!unicycle_output_open(&wider, recording->path, error)) {
        return false;
    }
    write_header(recording, wider.stream);
    copy_rows(recording->stream, wider.stream, recording->width - old_width);
    if (ferror(recording->stream)) {
        unicycle_output_discard(&wider);
        return unicycle_fail(error, "%s: cannot read it back", recording->path);
    }
    if (!unicycle_output_commit(&wider, error)) {
        return false;
    }
    recording->stream = freopen(recording->path, "a+", recording->stream);
    return recording->stream || cannot_write(recording, error);
}

static double value_of(const recorder *recording, const log_row *row, size_t field) {
    return field < LOG_COLUMNS ? row->values[field] : recording->added.values[field - LOG_COLUMNS];
}

static bool make_room(recorder *recording, const log_row *row, unicycle_error *error) {
    const size_t old_width = recording->width;
    for (size_t field = 0; field < LOG_COLUMNS + recording->added.count; field++) {
        if (!recording->has[field] && !isnan(value_of(recording, row, field))) {
            recording->has[field] = true;
            recording->fields[recording->width++] = field;
        }
    }
    if (old_width == 0) {
        write_header(recording, recording->stream);
        return true;
    }
    return recording->width == old_width || widen_file(recording, old_width, error);
}

bool recorder_add(recorder *recording, const log_row *row, const char *line,
                  unicycle_error *error) {
    extras_read(&recording->added, line);
    if (!make_room(recording, row, error)) {
        return false;
    }
    for (size_t column = 0; column < recording->width; column++) {
        const double value = value_of(recording, row, recording->fields[column]);
        if (!isnan(value)) {
            fprintf(recording->stream, "%.14g", value);
        }
        fputc(column + 1 < recording->width ? ',' : '\n', recording->stream);
    }
    return (fflush(recording->stream) == 0 && !ferror(recording->stream)) ||
           cannot_write(recording, error);
}

void recorder_close(recorder *recording) {
    if (!recording->stream) {
        return;
    }
    fclose(recording->stream);
    recording->stream = NULL;
    if (recording->width == 0) {
        unlink(recording->path);
    }
}
