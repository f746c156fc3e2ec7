/* Finds a table's delimiter and columns. */
#include "log/table.h"

#include <string.h>

#define DELIMITERS ",;\t| "

/* Reads "Time (s)" as "Time_s" and "gx [rad/s]" as "gx_radps". */
static log_field find_field(log_cell cell) {
    char name[64];
    size_t length = 0;
    bool gap = false;
    for (size_t i = 0; i < cell.length && length + 2 < sizeof name; i++) {
        const char letter = cell.text[i];
        if (strchr(" _-#()[]'", letter)) {
            gap = length > 0;
        } else if (letter != '^') {
            if (gap) {
                name[length++] = '_';
            }
            name[length++] = (char)(letter == '/' ? 'p' : letter);
            gap = false;
        }
    }
    return log_field_find(name, length);
}

static size_t count_known(log_table *table, const unicycle_text_line *line, char delimiter) {
    log_cells_abandon(&table->cells);
    log_cells_split(&table->cells, line, delimiter);
    size_t known = 0;
    for (size_t i = 0; i < table->cells.count; i++) {
        const bool is_known = find_field(table->cells.cells[i]).column < LOG_COLUMNS;
        if (!is_known && delimiter == ' ') {
            return 0; /* a sentence that mentions columns */
        }
        known += is_known;
    }
    return known;
}

/* Where two cells name one column, the canonical name wins. */
static bool add_field(log_header *header, size_t index, log_field field, unicycle_error *cause) {
    header->fields[index] = field;
    if (field.column == LOG_COLUMNS) {
        return true;
    }
    for (size_t other = 0; other < index && header->has[field.column]; other++) {
        if (header->fields[other].column != field.column) {
            continue;
        }
        if (header->fields[other].canonical == field.canonical) {
            return unicycle_fail(cause, "columns %zu and %zu are both %s", other + 1, index + 1,
                                 log_column_name(field.column));
        }
        header->fields[field.canonical ? other : index].column = LOG_COLUMNS;
    }
    header->has[field.column] = true;
    header->needed = index + 1;
    return true;
}

static bool check_vector(const log_header *header, size_t first, unicycle_error *cause) {
    for (size_t i = 0; i < 3; i++) {
        const size_t next = first + (i + 1) % 3;
        if (header->has[first + i] && !header->has[next]) {
            const size_t bare =
                first < LOG_IMU(1) && !header->has[LOG_IMU(1)] ? strlen("imu1_") : 0;
            return unicycle_fail(cause, "the header has %s but no %s",
                                 log_column_name(first + i) + bare, log_column_name(next) + bare);
        }
    }
    return true;
}

static bool map_columns(log_header *header, const log_cells *cells, unicycle_error *cause) {
    if (cells->open) {
        return unicycle_fail(cause, "a column's name has a line break, or an open quote");
    }
    if (cells->overflowed) {
        return unicycle_fail(cause, "the header has more than %d columns", LOG_MAX_CELLS);
    }
    for (size_t i = 0; i < cells->count; i++) {
        if (!add_field(header, i, find_field(cells->cells[i]), cause)) {
            return false;
        }
        header->width = cells->cells[i].length > 0 ? i + 1 : header->width;
    }
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        if (!check_vector(header, LOG_IMU(imu) + LOG_IMU_ACCEL, cause) ||
            !check_vector(header, LOG_IMU(imu) + LOG_IMU_GYRO, cause)) {
            return false;
        }
    }
    return check_vector(header, LOG_REF_UP, cause);
}

log_line_kind log_table_read_header(log_table *table, const unicycle_text_line *line,
                                    unicycle_error *cause) {
    char best = '\0';
    size_t most = 1; /* one known name may be chance */
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        const size_t known = count_known(table, line, *delimiter);
        if (known > most) {
            most = known;
            best = *delimiter;
        }
    }
    if (best == '\0') {
        log_cells_abandon(&table->cells);
        return LOG_LINE_NOTHING;
    }
    count_known(table, line, best);
    log_header header = {.delimiter = best};
    if (!map_columns(&header, &table->cells, cause)) {
        return LOG_LINE_FATAL;
    }
    if (!header.has[LOG_TIME] && !header.has[LOG_DT]) {
        unicycle_fail(cause, "the header has no column time_s");
        return LOG_LINE_SKIPPED;
    }
    table->header = header;
    return LOG_LINE_HEADER;
}
