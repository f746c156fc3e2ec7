/* Words about a table's columns, for messages. */
#ifndef TOOLS_LOG_TABLE_NAMES_H
#define TOOLS_LOG_TABLE_NAMES_H

#include "log/table.h"

/* `cells` are the header's names, or a first row's values. */
void log_table_names_keep(log_table_names *names, const log_header *header, const log_cells *cells);

#endif
