/* Finds a table's delimiter and header. */
#include "log/table.h"

#include "log/table_names.h"
#include "log/words.h"
#include "support/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A row of decimal commas must be tried with its own delimiter first. */
#define DELIMITERS ";\t|, "

enum {
    KNOWN_AMONG_WORDS = 4, /* with fewer, a line of words is a sentence that mentions columns */
    FORMAT_CELLS = 5       /* "FMT", two numbers, the tag of the rows and their types */
};

static size_t count_numbers(const log_cells *cells) {
    size_t numbers = 0;
    for (size_t i = 0; i < cells->count; i++) {
        numbers += log_cell_is_number(cells->cells[i]);
    }
    return numbers;
}

static void remove_cells(log_cells *cells, size_t first, size_t count) {
    cells->count -= count;
    memmove(cells->cells + first, cells->cells + first + count,
            (cells->count - first) * sizeof(log_cell));
}

/* Between spaces, a comment mark is no column, and a unit in brackets belongs to its name. */
static void split_names(log_cells *cells, const unicycle_text_line *line, char delimiter) {
    log_cells_abandon(cells);
    log_cells_split(cells, line, delimiter);
    for (size_t i = cells->count; delimiter == ' ' && i-- > 0;) {
        const log_cell cell = cells->cells[i];
        if (i > 0 && cell.length > 0 && strchr("([", cell.text[0])) {
            cells->cells[i - 1].length =
                (size_t)(cell.text + cell.length - cells->cells[i - 1].text);
            remove_cells(cells, i, 1);
        } else if (i == 0 && cell.length > 0 && strchr("#%/", cell.text[cell.length - 1])) {
            remove_cells(cells, 0, 1);
        }
    }
}

/* Puts before each name the one above it. A name above also covers the empty cells to its right. */
static void join_with_above(log_table *table, char delimiter) {
    const unicycle_text_line above = {.text = table->above, .length = strlen(table->above)};
    split_names(&table->above_cells, &above, delimiter);
    log_cells *cells = &table->cells;
    const log_cells *uppers = &table->above_cells;
    log_cell upper = {"", 0};
    size_t used = 0;
    for (size_t i = 0; i < cells->count || i < uppers->count; i++) {
        const log_cell lower = i < cells->count ? cells->cells[i] : (log_cell){"", 0};
        if (i < uppers->count && uppers->cells[i].length > 0) {
            upper = uppers->cells[i];
        } else if (lower.length == 0) {
            upper.length = 0;
        }
        const size_t room = sizeof table->joined - used;
        const int length = snprintf(table->joined + used, room, "%.*s%s%.*s", (int)upper.length,
                                    upper.text, upper.length > 0 && lower.length > 0 ? " " : "",
                                    (int)lower.length, lower.text);
        cells->cells[i] =
            (log_cell){table->joined + used, (size_t)length < room ? (size_t)length : 0};
        used += cells->cells[i].length;
    }
    cells->count = cells->count > uppers->count ? cells->count : uppers->count;
}

static size_t count_known(log_table *table, const unicycle_text_line *line, char delimiter,
                          bool two_rows) {
    log_cells *cells = &table->cells;
    split_names(cells, line, delimiter);
    if (two_rows) {
        if (cells->count < 3 || count_numbers(cells) > 0) {
            return 0;
        }
        join_with_above(table, delimiter);
    }
    table->names_tried += cells->count;
    size_t known = 0;
    for (size_t i = 0; i < cells->count; i++) {
        known += log_header_knows(cells->cells[i]);
    }
    for (size_t i = 0; i < table->listed.count; i++) {
        known += log_column_list_find(&table->listed.items[i], cells) != LOG_NO_CELL;
    }
    return delimiter == ' ' && known < cells->count && known < KNOWN_AMONG_WORDS ? 0 : known;
}

/* A log of many kinds of message declares each in a line: FMT, 129, 45, IMU, QBffffff, TimeUS, ...
 */
static void take_tag(log_cells *cells, log_header *header) {
    const log_cell first = cells->cells[0];
    if (cells->count > FORMAT_CELLS && first.length == 3 && memcmp(first.text, "FMT", 3) == 0) {
        snprintf(header->tag, sizeof header->tag, "%.*s", (int)cells->cells[3].length,
                 cells->cells[3].text);
        remove_cells(cells, 1, FORMAT_CELLS - 1);
    }
}

double log_table_rate_hz(const log_table *table) {
    return table->given_rate_hz > 0.0 ? table->given_rate_hz : table->title_rate_hz;
}

static bool has_sensor(const log_header *header) {
    return header->has[LOG_IMU(0)] || header->has[LOG_IMU(0) + LOG_IMU_GYRO];
}

static bool is_enough(const log_table *table, const log_header *header, const log_cells *names,
                      unicycle_error *cause) {
    size_t known = 0;
    for (size_t column = 0; column < LOG_COLUMNS; column++) {
        known += header->has[column];
    }
    const bool both = header->has[LOG_IMU(0)] && header->has[LOG_IMU(0) + LOG_IMU_GYRO];
    const bool rated = log_table_rate_hz(table) > 0.0;
    const char *lack = NULL;
    if (known < 2 || (header->tag[0] != '\0' && !both) ||
        (header->unstated[LOG_QUANTITY_TIME] && !has_sensor(header))) {
        lack = "no accelerometer";
    } else if (!header->has[LOG_TIME] && !header->has[LOG_DT] && !rated) {
        lack = "no time column";
    }
    if (lack) {
        log_table_names shown;
        log_table_names_keep(&shown, header, names);
        unicycle_fail(cause, "the header has %s that is known; %s", lack, shown.advice.text);
    }
    return !lack;
}

/* Makes the table's header from its cells, which are names unless `named` is false. */
static log_line_kind adopt(log_table *table, char delimiter, bool named, unicycle_error *cause) {
    log_cells *cells = &table->cells;
    log_header header;
    log_header_clear(&header, delimiter);
    const log_header_hints hints = {table->file_sensor, log_table_rate_hz(table) > 0.0};
    if (named) {
        take_tag(cells, &header);
        if (!log_header_recognise(&header, cells, hints, cause)) {
            return LOG_LINE_FATAL;
        }
    }
    if (!named || (table->listed.count > 0 && header.width < cells->count)) {
        header.width = cells->count;
    }
    if (!log_column_list_apply(&table->listed, &header, named ? cells : NULL, cause)) {
        log_table_names shown;
        log_table_names_keep(&shown, &header, cells);
        const unicycle_error reason = *cause;
        unicycle_fail(cause, "%s; %s", reason.text, shown.advice.text);
        return LOG_LINE_SKIPPED;
    }
    if (!log_header_is_whole(&header, cause)) {
        return LOG_LINE_FATAL;
    }
    if (!is_enough(table, &header, cells, cause)) {
        return LOG_LINE_SKIPPED;
    }
    if (table->rows > 0 &&
        memcmp(header.unstated, table->header.unstated, sizeof header.unstated) != 0) {
        unicycle_fail(cause, "this header and the first do not give the same units");
        return LOG_LINE_FATAL;
    }
    log_table_names_keep(&table->names, &header, cells);
    if (table->given_rate_hz > 0.0 && !header.counts) {
        log_header_assign(&header, LOG_NO_CELL, LOG_TIME, 1.0);
    }
    table->header = header;
    return LOG_LINE_HEADER;
}

static log_line_kind read_names(log_table *table, const unicycle_text_line *line, bool two_rows,
                                unicycle_error *cause) {
    char best = '\0';
    size_t most = 1; /* one known name may be chance */
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        const size_t known = count_known(table, line, *delimiter, two_rows);
        if (known > most && (*delimiter != ' ' || best == '\0')) {
            most = known;
            best = *delimiter;
        }
    }
    if (best == '\0') {
        log_cells_abandon(&table->cells);
        return LOG_LINE_NOTHING;
    }
    count_known(table, line, best, two_rows);
    return adopt(table, best, true, cause);
}

/* A title such as "// Update Rate: 40.0Hz". */
static void read_rate(log_table *table, const unicycle_text_line *line) {
    const log_words words = log_words_split(line->text, line->length);
    bool of_samples = false;
    bool names_rate = false;
    for (size_t i = 0; i < words.count; i++) {
        of_samples |= log_word_is_in(words.items[i], " sample sampling update output data ");
        names_rate |= log_word_is_in(words.items[i], " rate frequency ");
        if (of_samples && names_rate && strcmp(words.items[i], "hz") == 0) {
            const char *digits = line->text + strcspn(line->text, "0123456789");
            double rate_hz = 0.0;
            unicycle_parse_decimal(digits, strspn(digits, "0123456789."), '.', &rate_hz);
            table->title_rate_hz = rate_hz >= 0.01 && rate_hz <= 1e5 ? rate_hz : 0.0;
        }
    }
}

static size_t count_unstated(const log_header *header) {
    return (size_t)header->unstated[0] + header->unstated[1] + header->unstated[2];
}

/* Under a header, a row of units counts if it leaves fewer of them open. */
static log_line_kind read_units(log_table *table, const unicycle_text_line *line,
                                unicycle_error *cause) {
    const log_header before = table->header;
    const log_table_names names = table->names;
    if (read_names(table, line, true, cause) == LOG_LINE_HEADER &&
        count_unstated(&table->header) < count_unstated(&before) &&
        memcmp(before.has, table->header.has, sizeof before.has) == 0) {
        return LOG_LINE_HEADER;
    }
    table->header = before;
    table->names = names;
    return LOG_LINE_NOTHING;
}

log_line_kind log_table_read_header(log_table *table, const unicycle_text_line *line,
                                    unicycle_error *cause) {
    const bool first = table->header.width == 0;
    if (first) {
        read_rate(table, line);
    }
    if (table->listed.in_order) {
        return LOG_LINE_NOTHING;
    }
    if (!first && table->rows == 0 && read_units(table, line, cause) == LOG_LINE_HEADER) {
        return LOG_LINE_HEADER;
    }
    log_line_kind kind = read_names(table, line, false, cause);
    unicycle_error ignored;
    if (first && kind != LOG_LINE_HEADER && table->above[0] != '\0' &&
        read_names(table, line, true, &ignored) == LOG_LINE_HEADER) {
        return LOG_LINE_HEADER;
    }
    if (first && isalpha((unsigned char)line->text[strcspn(line->text, "aeiouxyzAEIOUXYZ")])) {
        snprintf(table->above, sizeof table->above, "%s", line->text);
    }
    return kind;
}

/* As an Arduino sketch prints them: "ax: 0.1, ay: 0.2". Each number takes the word before it. */
static bool read_labels(log_table *table, const unicycle_text_line *line) {
    log_cells *cells = &table->cells;
    split_names(cells, line, LOG_LABELLED);
    for (size_t i = cells->count; i-- > 0;) {
        const bool labelled = i > 0 && log_cell_is_number(cells->cells[i]) &&
                              !log_cell_is_number(cells->cells[i - 1]);
        cells->cells[i] = labelled ? cells->cells[i - 1] : (log_cell){"", 0};
    }
    return strpbrk(line->text, ":=") != NULL && !cells->quoted;
}

static bool fits_list(const log_table *table) {
    const log_column_list *list = &table->listed;
    const log_cells *cells = &table->cells;
    size_t filled = cells->count;
    while (filled > 0 && cells->cells[filled - 1].length == 0) {
        filled--;
    }
    bool fits = list->count > 0;
    for (const log_listed_column *item = list->items; item < list->items + list->count; item++) {
        const bool placed = item->numbered || list->in_order || list->places == filled;
        fits &= placed && item->name.length == 0 && item->cell + item->span <= filled &&
                (item->column == LOG_TIME || item->quantity == LOG_QUANTITY_OTHER ||
                 log_cell_is_number(cells->cells[item->cell]));
    }
    return fits;
}

/* Shows the line above, if that has as many cells, and otherwise the numbers. */
static void explain_numbers(log_table *table, char delimiter, unicycle_error *cause) {
    const unicycle_text_line above = {.text = table->above, .length = strlen(table->above)};
    split_names(&table->above_cells, &above, delimiter);
    const bool named = labs((long)table->above_cells.count - (long)table->cells.count) <= 1 &&
                       count_numbers(&table->above_cells) == 0;
    log_header none;
    log_header_clear(&none, delimiter);
    log_table_names shown;
    log_table_names_keep(&shown, &none, named ? &table->above_cells : &table->cells);
    const char *why = named ? "the header's names are not known" : "the file has no header";
    unicycle_fail(cause, "%s; %s",
                  table->listed.count > 0 ? "--columns does not fit the rows" : why,
                  shown.advice.text);
}

log_line_kind log_table_start_without_header(log_table *table, const unicycle_text_line *line,
                                             unicycle_error *cause) {
    if (!table->listed.in_order && read_labels(table, line)) {
        const size_t width = table->cells.count;
        const log_line_kind kind = adopt(table, LOG_LABELLED, true, cause);
        if (kind == LOG_LINE_HEADER && !table->header.own_names) {
            table->header.width = width;
            return kind;
        }
        log_header_clear(&table->header, '\0');
        if (kind == LOG_LINE_SKIPPED && strstr(cause->text, "no time column")) {
            return kind;
        }
    }
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        split_names(&table->cells, line, *delimiter);
        const size_t numbers = count_numbers(&table->cells);
        if (numbers >= 3 && fits_list(table)) {
            return adopt(table, *delimiter, false, cause);
        }
        if (numbers >= 3 && 2 * numbers > table->cells.count) {
            explain_numbers(table, *delimiter, cause);
            log_cells_abandon(&table->cells);
            return LOG_LINE_SKIPPED;
        }
    }
    log_cells_abandon(&table->cells);
    return LOG_LINE_NOTHING;
}
