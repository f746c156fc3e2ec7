/* Finds where a sensor is at the end of its range, without being told the range. */
#ifndef TOOLS_LOG_CLIPPING_H
#define TOOLS_LOG_CLIPPING_H

#include "log/columns.h"

/* The rows before the present one that the search looks at. */
#define LOG_CLIPPING_HISTORY 6

typedef struct log_sensor_range {
    double largest; /* of any reading so far */
    double limit;   /* 0 while none is known */
} log_sensor_range;

/* Start from zeros and the range, if that is given. */
typedef struct log_clipping {
    double gyro_range_radps;
    log_sensor_range ranges[UNICYCLE_MAX_IMUS][2]; /* the accelerometer's, then the gyro's */
} log_clipping;

/* Sets the row's marks, and those of the rows before it, of which the array must hold enough. */
void log_clipping_mark(log_clipping *clipping, log_row *row);

#endif
