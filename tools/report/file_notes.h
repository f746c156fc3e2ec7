/* What a report says about the log as a file. Each function returns an array of strings. */
#ifndef TOOLS_REPORT_FILE_NOTES_H
#define TOOLS_REPORT_FILE_NOTES_H

#include "log/reader.h"

#include <cjson/cJSON.h>

/* The reader's warnings or assumptions, as sentences. */
cJSON *file_sentences(const log_notes *notes);

/* The first names in a table's header that mean nothing to the reader. */
cJSON *file_unknown_columns(const log_table_names *names);

#endif
