/* Reads a column's name by its parts: a quantity, an axis and a unit, in any order and spelling. */
#ifndef TOOLS_LOG_NAME_PARTS_H
#define TOOLS_LOG_NAME_PARTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum log_quantity {
    LOG_QUANTITY_TIME,
    LOG_QUANTITY_ACCEL,
    LOG_QUANTITY_GYRO,
    LOG_QUANTITIES,
    LOG_QUANTITY_COUNTER = LOG_QUANTITIES, /* of samples */
    LOG_QUANTITY_INSTANCE,                 /* says which of several sensors a row is from */
    LOG_QUANTITY_UNSAID,                   /* an axis and no more */
    LOG_QUANTITY_OTHER
} log_quantity;

#define LOG_NO_AXIS 3

typedef struct log_name_parts {
    size_t axis;  /* 0 to 2 for a sensor, or LOG_NO_AXIS */
    double scale; /* to SI; 0 if the name has no unit */
    log_quantity quantity;
    int rank;        /* of several names for one quantity, the highest is the likeliest */
    uint32_t family; /* a hash of all but the axis, which the columns of one vector share */
    bool ticks;      /* a time in the ticks of a sensor's own clock */
    bool whole;      /* the seconds of a stamp that may be in two columns */
    bool fraction;   /* its nanoseconds */
} log_name_parts;

log_name_parts log_name_split(const char *name, size_t length);

/* The sensor that a file's name speaks of, or LOG_QUANTITY_UNSAID. */
log_quantity log_name_of_file(const char *path);

/* The scale to SI of a unit of `quantity`, such as "m/s^2", or 0. */
double log_unit_scale(log_quantity quantity, const char *text, size_t length);

#endif
