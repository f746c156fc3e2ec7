/* Turns a table's cells into numbers. */
#include "log/table.h"

#include "log/stamp.h"
#include "support/array.h"
#include "support/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_LINES_PER_ROW = 32,
    MAX_NUMBER_LENGTH = 63,
    QUOTED_LENGTH = 24 /* of a cell, in a message */
};

/* Whether the cell is 1 to 3 digits, `mark` and 3 digits, up to `length`, once or more. */
static bool is_grouped(const char *text, size_t length, char mark) {
    const size_t sign = length > 0 && (text[0] == '-' || text[0] == '+');
    const size_t digits = length - sign;
    if (digits < 5 || digits % 4 == 0 || text[sign] == '0') {
        return false;
    }
    for (size_t i = sign; i < length; i++) {
        if ((length - i) % 4 == 0 ? text[i] != mark : !isdigit((unsigned char)text[i])) {
            return false;
        }
    }
    return true;
}

/* "1.234,5" or "1,234.5": the later mark is the decimal one. */
static bool parse_with_groups(log_cell cell, const char *decimal, char group, double *value) {
    if (cell.length > MAX_NUMBER_LENGTH ||
        !is_grouped(cell.text, (size_t)(decimal - cell.text), group)) {
        return false;
    }
    char plain[MAX_NUMBER_LENGTH];
    size_t length = 0;
    for (const char *at = cell.text; at < cell.text + cell.length; at++) {
        if (*at != group || at > decimal) {
            plain[length++] = *at;
        }
    }
    return unicycle_parse_decimal(plain, length, *decimal, value);
}

/* Drops the spaces of "1 234,5", plain or no-break, each between a digit and three more. */
static log_cell join_spaced_groups(log_cell cell, char joined[MAX_NUMBER_LENGTH]) {
    static const char *const spaces[] = {" ", "\xC2\xA0", "\xE2\x80\xAF"};
    if (cell.length > MAX_NUMBER_LENGTH) {
        return cell;
    }
    char text[MAX_NUMBER_LENGTH + 1] = "";
    memcpy(text, cell.text, cell.length);
    size_t length = 0;
    for (const char *at = text; *at; at++) {
        joined[length++] = *at;
        for (size_t i = 0; i < COUNT_OF(spaces) && isdigit((unsigned char)*at); i++) {
            const size_t bytes = strlen(spaces[i]);
            if (strncmp(at + 1, spaces[i], bytes) == 0 &&
                strspn(at + 1 + bytes, "0123456789") == 3) {
                at += bytes;
            }
        }
    }
    return (log_cell){joined, length};
}

/* For a cell that may hold a comma. The file's other cells tell what "1,234" or "1.234" means. */
static log_line_kind parse_local(log_table *table, log_cell cell, double *value) {
    const char *point = memchr(cell.text, '.', cell.length);
    const char *comma = memchr(cell.text, ',', cell.length);
    if (!point && !comma) {
        return log_parse_value(cell.text, cell.length, value) ? LOG_LINE_ROW : LOG_LINE_DAMAGED;
    }
    const bool by_comma = comma && (!point || comma > point);
    const char *mark = by_comma ? comma : point;
    if (point && comma ? !parse_with_groups(cell, mark, by_comma ? '.' : ',', value)
                       : !unicycle_parse_decimal(cell.text, cell.length, *mark, value)) {
        return LOG_LINE_DAMAGED;
    }
    if (!is_grouped(cell.text, cell.length, *mark)) {
        table->saw_decimal_comma |= by_comma;
        table->saw_decimal_point |= !by_comma;
        return LOG_LINE_ROW;
    }
    const bool other_is_decimal = by_comma ? table->saw_decimal_point : table->saw_decimal_comma;
    return other_is_decimal ? LOG_LINE_FATAL : LOG_LINE_ROW;
}

/* Nearly every cell of a long log is like "-0.123", and reading those is most of the time. One
 * division of two exact numbers rounds as the general reader does. */
static bool parse_short_decimal(log_cell cell, double *value) {
    static const double powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
    if (cell.length == 0 || cell.length > COUNT_OF(powers)) {
        return false;
    }
    const size_t sign = cell.text[0] == '-';
    size_t point = cell.length;
    int64_t digits = 0;
    for (size_t i = sign; i < cell.length; i++) {
        const int digit = cell.text[i] - '0';
        if (digit >= 0 && digit <= 9) {
            digits = 10 * digits + digit;
        } else if (cell.text[i] == '.' && point == cell.length && i > sign) {
            point = i;
        } else {
            return false;
        }
    }
    if (cell.length == sign) {
        return false;
    }
    *value = (double)digits / powers[point < cell.length ? cell.length - 1 - point : 0] *
             (1.0 - 2.0 * (double)sign);
    return true;
}

static log_line_kind parse_cell(log_table *table, log_cell cell, double *value) {
    if (table->header.delimiter != ',' || table->cells.quoted) {
        const log_line_kind kind = parse_local(table, cell, value);
        char joined[MAX_NUMBER_LENGTH];
        return kind == LOG_LINE_DAMAGED
                   ? parse_local(table, join_spaced_groups(cell, joined), value)
                   : kind;
    }
    return parse_short_decimal(cell, value) || log_parse_value(cell.text, cell.length, value)
               ? LOG_LINE_ROW
               : LOG_LINE_DAMAGED;
}

static void blame_cell(log_cell cell, size_t column, log_line_kind kind, unicycle_error *cause) {
    char shown[QUOTED_LENGTH + 1] = "";
    for (size_t i = 0; i < cell.length && i < QUOTED_LENGTH; i++) {
        shown[i] = (char)(isprint((unsigned char)cell.text[i]) ? cell.text[i] : '?');
    }
    unicycle_fail(cause, "%s: '%s' %s", log_column_name(column), shown,
                  kind == LOG_LINE_FATAL ? "is ambiguous, as other cells have another decimal "
                                           "mark; save the file without digit groups"
                                         : "is not a number");
}

/* Returns the time, or NaN. */
static double parse_stamp(log_table *table, size_t index, double value, log_row *row) {
    const log_header *header = &table->header;
    const log_cell *cells = table->cells.cells;
    if (isfinite(value)) {
        row->stamp_s =
            log_stamp_seconds(log_stamp_digits(cells[index], value), header->fields[index].scale);
    } else if (log_stamp_parse_clock(cells[index], &row->stamp_s)) {
        table->saw_clock_time = true;
    } else {
        return NAN;
    }
    if (header->fraction_cell < table->cells.count) {
        double nanoseconds = NAN;
        parse_cell(table, cells[header->fraction_cell], &nanoseconds);
        row->stamp_s += log_stamp_seconds(nanoseconds, 1e-9);
    }
    return (double)row->stamp_s;
}

/* Of sensors that take turns in the rows, only the first is read. */
static bool is_other_instance(log_table *table) {
    if (table->header.instance_cell >= table->cells.count) {
        return false;
    }
    const log_cell cell = table->cells.cells[table->header.instance_cell];
    char instance[sizeof table->instance];
    snprintf(instance, sizeof instance, "%.*s", (int)cell.length, cell.text);
    if (table->rows == 0) {
        memcpy(table->instance, instance, sizeof instance);
    }
    const bool other = strcmp(instance, table->instance) != 0;
    table->other_instance_rows += other;
    return other;
}

static bool has_tag(const log_table *table, const unicycle_text_line *line) {
    const size_t length = strlen(table->header.tag);
    return length == 0 || (strncmp(line->text, table->header.tag, length) == 0 &&
                           line->text[length] == table->header.delimiter);
}

static log_line_kind parse_cells(log_table *table, log_row *row, unicycle_error *cause) {
    log_line_kind worst = LOG_LINE_ROW;
    size_t numbers = 0;
    log_row_clear(row);
    for (size_t i = 0; i < table->header.needed; i++) {
        const log_field *field = &table->header.fields[i];
        if (field->column == LOG_COLUMNS) {
            continue;
        }
        double value = NAN;
        log_line_kind kind = parse_cell(table, table->cells.cells[i], &value);
        if (field->column == LOG_TIME) {
            value = parse_stamp(table, i, value, row);
            kind = kind == LOG_LINE_FATAL ? kind : LOG_LINE_ROW;
            kind = isfinite(value) ? kind : LOG_LINE_SKIPPED;
        } else {
            value *= field->scale;
        }
        numbers += kind == LOG_LINE_ROW && !isnan(value);
        if (kind > worst) {
            worst = kind;
            blame_cell(table->cells.cells[i], field->column, kind, cause);
        }
        row->values[field->column] = value;
    }
    return numbers == 0 && worst == LOG_LINE_DAMAGED ? LOG_LINE_SKIPPED : worst;
}

static log_line_kind read_cells(log_table *table, bool whole, log_row *row, unicycle_error *cause) {
    const log_cells *cells = &table->cells;
    size_t filled = cells->count;
    while (filled > 0 && cells->cells[filled - 1].length == 0) {
        filled--;
    }
    if (filled == 0) {
        return LOG_LINE_NOTHING;
    }
    /* Cells after the last known column, such as notes, may be left off. */
    const size_t least = whole ? table->header.needed : table->header.width;
    if (cells->overflowed || filled > table->header.width || cells->count < least) {
        unicycle_fail(cause, "the row has %zu cells and the header %zu", cells->count,
                      table->header.width);
        return LOG_LINE_SKIPPED;
    }
    const log_line_kind kind = parse_cells(table, row, cause);
    if (kind >= LOG_LINE_SKIPPED) {
        return kind;
    }
    if (is_other_instance(table)) {
        if (table->other_instance_rows < UNICYCLE_MAX_IMUS * (table->rows + 1)) {
            return LOG_LINE_NOTHING;
        }
        unicycle_fail(cause,
                      "column %zu seems to tell sensors apart, but few rows are of the first; "
                      "to read all rows as one sensor's, give --columns time=COLUMN",
                      table->header.instance_cell + 1);
        return LOG_LINE_FATAL;
    }
    table->rows++;
    return kind;
}

log_line_kind log_table_read_row(log_table *table, const unicycle_text_line *line, log_row *row,
                                 unicycle_error *cause) {
    if (!table->cells.open) {
        table->open_since = line->number;
        const bool comment = line->text[0] == '#' && !isupper((unsigned char)line->text[1]);
        if (comment || !has_tag(table, line)) { /* "#REF!" is no comment */
            return LOG_LINE_NOTHING;
        }
    }
    log_cells_split(&table->cells, line, table->header.delimiter);
    if (table->cells.open) {
        if (line->number - table->open_since < MAX_LINES_PER_ROW) {
            return LOG_LINE_NOTHING;
        }
        unicycle_fail(cause, "the quote that opens on line %zu is not closed", table->open_since);
        return LOG_LINE_FATAL;
    }
    const log_line_kind kind = read_cells(table, line->whole, row, cause);
    if (kind != LOG_LINE_SKIPPED) {
        return kind;
    }

    /* Logs joined end to end repeat their header, and units may have a row of their own. */
    unicycle_error header_cause;
    const log_line_kind as_header = log_table_read_header(table, line, &header_cause);
    if (as_header == LOG_LINE_NOTHING) {
        return LOG_LINE_SKIPPED;
    }
    if (as_header == LOG_LINE_HEADER) {
        return as_header;
    }
    *cause = header_cause;
    const bool is_header = as_header == LOG_LINE_FATAL || table->rows > 0;
    return line->whole && is_header ? LOG_LINE_FATAL : LOG_LINE_SKIPPED;
}
