/* The value of --columns: items of the form [-]WHAT[=COLUMN][:[COUNTS/]UNIT] between commas. */
#ifndef TOOLS_LOG_COLUMN_LIST_H
#define TOOLS_LOG_COLUMN_LIST_H

#include "log/header.h"

#define LOG_MAX_LISTED 64

typedef struct log_listed_column {
    size_t column;         /* the first */
    size_t span;           /* 3 for a whole vector */
    log_quantity quantity; /* LOG_QUANTITY_OTHER for the project's other columns */
    double sign;
    double scale;  /* 0 if no unit is given */
    log_cell name; /* after "="; empty if it has none, or a number */
    size_t cell;   /* by that number or by the item's place, from 0 */
    bool numbered;
} log_listed_column;

typedef struct log_column_list {
    log_listed_column items[LOG_MAX_LISTED];
    size_t count;
    size_t places; /* the cells that the items take up, in order */
    bool in_order; /* the items stand for the file's columns, whatever its header says */
} log_column_list;

/* The list points into `text`. */
bool log_column_list_parse(const char *text, log_column_list *list, unicycle_error *error);

/* The cell with that name, or LOG_NO_CELL. */
size_t log_column_list_find(const log_listed_column *item, const log_cells *names);

/* Corrects a header. Without `names`, items that give no column count by their places. */
bool log_column_list_apply(const log_column_list *list, log_header *header, const log_cells *names,
                           unicycle_error *cause);

#endif
