/* What a report says about the log as a file. Each function returns an array of strings. */
#ifndef TOOLS_REPORT_FILE_NOTES_H
#define TOOLS_REPORT_FILE_NOTES_H

#include "log/reader.h"

#include <cjson/cJSON.h>

/* The reader's own warnings, as sentences without the file's name. */
cJSON *file_warnings(const log_reader *reader, const char *path);

/* The first 32 names in a table's header that mean nothing to the reader. A pipe gives none. */
cJSON *file_unknown_columns(const char *path);

#endif
