/* Turns a table's cells into numbers. */
#include "log/table.h"
#include "support/array.h"

#include "support/number.h"

#include <ctype.h>
#include <math.h>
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

static log_line_kind parse_cell(log_table *table, log_cell cell, double *value) {
    if (table->header.delimiter != ',' || table->cells.quoted) {
        const log_line_kind kind = parse_local(table, cell, value);
        char joined[MAX_NUMBER_LENGTH];
        return kind == LOG_LINE_DAMAGED
                   ? parse_local(table, join_spaced_groups(cell, joined), value)
                   : kind;
    }
    return log_parse_value(cell.text, cell.length, value) ? LOG_LINE_ROW : LOG_LINE_DAMAGED;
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

static log_line_kind parse_cells(log_table *table, log_row *row, unicycle_error *cause) {
    log_line_kind worst = LOG_LINE_ROW;
    log_row_clear(row);
    for (size_t i = 0; i < table->header.needed; i++) {
        const log_field *field = &table->header.fields[i];
        if (field->column == LOG_COLUMNS) {
            continue;
        }
        double value = NAN;
        log_line_kind kind = parse_cell(table, table->cells.cells[i], &value);
        if (field->column == LOG_TIME && !isfinite(value)) {
            kind = LOG_LINE_SKIPPED;
        }
        if (kind > worst) {
            worst = kind;
            blame_cell(table->cells.cells[i], field->column, kind, cause);
        }
        row->values[field->column] = value * field->scale;
    }
    return worst;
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
    return parse_cells(table, row, cause);
}

log_line_kind log_table_read_row(log_table *table, const unicycle_text_line *line, log_row *row,
                                 unicycle_error *cause) {
    if (!table->cells.open) {
        table->open_since = line->number;
        if (line->text[0] == '#' && !isupper((unsigned char)line->text[1])) { /* unlike "#REF!" */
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

    /* Logs joined end to end repeat their header. */
    unicycle_error header_cause;
    const log_line_kind as_header = log_table_read_header(table, line, &header_cause);
    if (as_header == LOG_LINE_NOTHING) {
        return LOG_LINE_SKIPPED;
    }
    if (as_header == LOG_LINE_HEADER) {
        return as_header;
    }
    *cause = header_cause;
    return line->whole ? LOG_LINE_FATAL : LOG_LINE_SKIPPED;
}
