/* Reads the time stamps that a double cannot hold, or that are no plain number. */
#ifndef TOOLS_LOG_STAMP_H
#define TOOLS_LOG_STAMP_H

#include "log/cells.h"

#define LOG_SECONDS_PER_DAY 86400

/* A number again, with all of its digits. `value` is what a double made of it. */
long double log_stamp_digits(log_cell cell, double value);

/* `count` units of `unit_s` each. A nanosecond is no exact double, but a billion is. */
long double log_stamp_seconds(long double count, double unit_s);

/* Reads [YEAR-MONTH-DAY ]HOUR:MINUTE:SECOND[.FRACTION][ZONE] as seconds since 1970, or since
 * midnight. The zone is left out. */
bool log_stamp_parse_clock(log_cell cell, long double *seconds);

#endif
