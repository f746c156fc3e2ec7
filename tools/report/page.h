/* Writes the report's HTML. */
#ifndef TOOLS_REPORT_PAGE_H
#define TOOLS_REPORT_PAGE_H

#include "report/envelope.h"
#include "support/error.h"

#include <cjson/cJSON.h>
#include <stdio.h>

/* `signals` has a channel for each signal, and `events` one for each kind, whose values are times.
 * The stream's owner checks for a failed write. */
bool page_write(FILE *stream, const cJSON *summary, const envelope *signals, const envelope *events,
                unicycle_error *error);

#endif
