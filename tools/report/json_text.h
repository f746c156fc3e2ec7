/* Puts text that may come from a user's file into JSON. */
#ifndef TOOLS_REPORT_JSON_TEXT_H
#define TOOLS_REPORT_JSON_TEXT_H

#include <cjson/cJSON.h>

/* A JSON string of at most 1 KB. If it is not UTF-8, all but its ASCII becomes question marks. */
cJSON *sentence(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
