#include "log/table_names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* With these the advice leaves room in a message for a path and a cause. */
enum {
    LIST_BYTES = 170,
    LISTED_NAME_BYTES = 32
};

/* A terminal must not act on a file's bytes. */
static void show(char *shown, size_t size, log_cell cell) {
    const size_t length = cell.length < size ? cell.length : size - 1;
    for (size_t i = 0; i < length; i++) {
        shown[i] = (char)(isprint((unsigned char)cell.text[i]) ? cell.text[i] : '?');
    }
    shown[length] = '\0';
}

static void list_cells(char *list, size_t size, const log_cells *cells) {
    size_t used = 0;
    size_t i = 0;
    for (; i < cells->count && used < LIST_BYTES - LISTED_NAME_BYTES; i++) {
        char name[LISTED_NAME_BYTES];
        show(name, sizeof name, cells->cells[i]);
        used += (size_t)snprintf(list + used, size - used, "%s%zu '%s'", i > 0 ? ", " : "", i + 1,
                                 name);
    }
    if (i < cells->count) {
        snprintf(list + used, size - used, " and %zu more", cells->count - i);
    }
}

/* What was recognised keeps its place, and the rest takes the first columns that are free. */
static void advise(unicycle_error *advice, const log_header *header, const log_cells *cells) {
    static const char *const words[LOG_QUANTITIES] = {"time", "accel", "gyro"};
    const bool timed = header->has[LOG_TIME] || (header->needed == 0 && cells->count % 3 != 0);
    char start[64] = "";
    size_t used = 0;
    size_t next = 0;
    for (log_quantity quantity = timed ? 0 : 1; quantity < LOG_QUANTITIES; quantity++) {
        const size_t span = quantity == LOG_QUANTITY_TIME ? 1 : 3;
        size_t cell = log_header_cell(header, log_quantity_column(quantity));
        while (next < header->needed && header->fields[next].column != LOG_COLUMNS) {
            next++;
        }
        if (cell == LOG_NO_CELL) {
            cell = next;
            next += span;
        }
        if (quantity != LOG_QUANTITY_GYRO || cell + span <= cells->count) {
            used += (size_t)snprintf(start + used, sizeof start - used, "%s%s=%zu",
                                     used > 0 ? "," : "", words[quantity], cell + 1);
        }
    }
    char list[LIST_BYTES + 40] = "";
    list_cells(list, sizeof list, cells);
    unicycle_fail(advice, "the columns are %s; start from --columns %s%s", list, start,
                  timed ? "" : " --rate HZ");
}

void log_table_names_keep(log_table_names *names, const log_header *header,
                          const log_cells *cells) {
    names->unknown_count = 0;
    for (size_t i = 0; i < cells->count && names->unknown_count < LOG_MAX_UNKNOWN_NAMES; i++) {
        const log_cell name = cells->cells[i];
        if (header->fields[i].column == LOG_COLUMNS && name.length > 0 &&
            i != header->fraction_cell) {
            snprintf(names->unknown[names->unknown_count++], LOG_SHOWN_NAME_BYTES, "%.*s",
                     (int)name.length, name.text);
        }
    }
    for (log_quantity quantity = 0; quantity < LOG_QUANTITIES; quantity++) {
        const size_t cell = log_header_cell(header, log_quantity_column(quantity));
        const log_cell name = cell < cells->count ? cells->cells[cell] : (log_cell){"", 0};
        if (log_cell_is_number(name)) {
            snprintf(names->of[quantity], LOG_SHOWN_NAME_BYTES / 2, "column %zu", cell + 1);
        } else {
            show(names->of[quantity], LOG_SHOWN_NAME_BYTES / 2, name);
        }
    }
    advise(&names->advice, header, cells);
}
