#include "log/cells.h"

#include "support/number.h"

#include <ctype.h>
#include <string.h>

void log_cells_init(log_cells *cells) {
    cells->open = false;
    csv_init(&cells->parser, 0);
}

void log_cells_free(log_cells *cells) {
    csv_free(&cells->parser);
}

/* The bytes of the blank at `text`, which has `length` bytes: a space, a tab or a no-break space.
 */
static size_t blank_bytes(const char *text, size_t length) {
    if (length >= 1 && (text[0] == ' ' || text[0] == '\t')) {
        return 1;
    }
    return length >= 2 && text[0] == '\xC2' && text[1] == '\xA0' ? 2 : 0;
}

static void add_cell(log_cells *cells, const char *text, size_t length) {
    for (size_t blank = 0; (blank = blank_bytes(text, length)) > 0; length -= blank) {
        text += blank;
    }
    while (length > 0 && !isdigit((unsigned char)text[length - 1])) {
        if (blank_bytes(text + length - 1, 1) == 1) {
            length -= 1;
        } else if (length >= 2 && blank_bytes(text + length - 2, 2) == 2) {
            length -= 2;
        } else {
            break;
        }
    }
    if (cells->count < LOG_MAX_CELLS) {
        cells->cells[cells->count++] = (log_cell){text, length};
    } else {
        cells->overflowed |= length > 0;
    }
}

static void keep_cell(void *text, size_t length, void *context) {
    log_cells *cells = context;
    if (length > sizeof cells->unquoted - cells->used) {
        cells->overflowed = true;
        return;
    }
    char *copy = cells->unquoted + cells->used;
    if (length > 0) {
        memcpy(copy, text, length);
    }
    cells->used += length;
    add_cell(cells, copy, length);
}

static void end_row(int terminator, void *context) {
    (void)terminator;
    ((log_cells *)context)->open = false;
}

static void split_quoted(log_cells *cells, const unicycle_text_line *line, char delimiter) {
    cells->open = true;
    csv_set_delim(&cells->parser, (unsigned char)delimiter);
    csv_parse(&cells->parser, line->text, line->length, keep_cell, end_row, cells);
    csv_parse(&cells->parser, "\n", 1, keep_cell, end_row, cells);
}

/* Whether the byte is surely no part of a blank. */
static bool is_bare(char byte) {
    return (signed char)byte > ' ';
}

/* Without quotes a row needs no parser, and long logs read several times as fast. */
static void split_plain(log_cells *cells, const unicycle_text_line *line, char delimiter) {
    const char *end = line->text + line->length;
    for (const char *at = line->text; at <= end;) {
        const char *stop = memchr(at, delimiter, (size_t)(end - at));
        stop = stop ? stop : end;
        if (stop > at && is_bare(at[0]) && is_bare(stop[-1]) && cells->count < LOG_MAX_CELLS) {
            cells->cells[cells->count++] = (log_cell){at, (size_t)(stop - at)};
        } else if (delimiter != ' ' || stop > at) {
            add_cell(cells, at, (size_t)(stop - at));
        }
        at = stop + 1;
    }
}

static void split_labelled(log_cells *cells, const unicycle_text_line *line) {
    static const char signs[] = " \t,;|:=";
    for (const char *at = line->text; *(at += strspn(at, signs)) != '\0';
         at += strcspn(at, signs)) {
        add_cell(cells, at, strcspn(at, signs));
    }
}

void log_cells_split(log_cells *cells, const unicycle_text_line *line, char delimiter) {
    if (!cells->open) {
        cells->count = 0;
        cells->used = 0;
        cells->overflowed = false;
        cells->quoted = memchr(line->text, '"', line->length) != NULL;
    }
    if (cells->quoted) {
        split_quoted(cells, line, delimiter);
    } else if (delimiter == LOG_LABELLED) {
        split_labelled(cells, line);
    } else {
        split_plain(cells, line, delimiter);
    }
}

void log_cells_abandon(log_cells *cells) {
    csv_fini(&cells->parser, NULL, NULL, NULL);
    cells->open = false;
}

bool log_cell_is_number(log_cell cell) {
    double value = 0.0;
    return unicycle_parse_decimal(cell.text, cell.length, '.', &value) ||
           unicycle_parse_decimal(cell.text, cell.length, ',', &value);
}
