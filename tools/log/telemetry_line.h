/* Reads one line that came over the robot's link. */
#ifndef TOOLS_LOG_TELEMETRY_LINE_H
#define TOOLS_LOG_TELEMETRY_LINE_H

#include "log/columns.h"
#include "support/error.h"

/* What may stand between two fields. */
#define TELEMETRY_SEPARATORS ",| \t"

typedef enum telemetry_kind {
    TELEMETRY_ROW,
    TELEMETRY_ROW_AFTER_TORN, /* a whole line, glued to what was left of the one before */
    TELEMETRY_REPLY,          /* of the console: it starts with "ok", "error:" or "#" */
    TELEMETRY_TORN
} telemetry_kind;

/* Takes the line of any firmware and of the raw stream, without line end and NUL padding; `ended`
 * says whether it had a line end. Old lines leave LOG_TIME at NaN, and LOG_FORMAT is the caller's
 * to check. `cause` is set for both kinds of torn line. */
telemetry_kind telemetry_parse_line(const char *text, bool ended, log_row *row,
                                    unicycle_error *cause);

#endif
