/* The columns that a log can have, and a row of them. */
#ifndef TOOLS_LOG_COLUMNS_H
#define TOOLS_LOG_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>
#include <unicycle/controller.h>

#define LOG_FORMAT_VERSION 1

/* The columns of one IMU, from LOG_IMU(i). */
enum {
    LOG_IMU_ACCEL = 0,
    LOG_IMU_GYRO = 3,
    LOG_IMU_AGE = 6,
    LOG_IMU_COLUMNS = 7
};

/* Indices into a row. Pairs follow the order of unicycle_axis, so LOG_ROLL + axis works. */
enum log_column {
    LOG_TIME,
    LOG_ARMED,
    LOG_ROLL,
    LOG_PITCH,
    LOG_REACTION_DUTY,
    LOG_ROLLING_DUTY,
    LOG_TRUE_ROLL,
    LOG_TRUE_PITCH,
    LOG_TRUE_YAW,
    LOG_TRUE_ROLL_RATE,
    LOG_TRUE_PITCH_RATE,
    LOG_TRUE_REACTION_SPEED,
    LOG_TRUE_ROLLING_SPEED,
    LOG_TRUE_X,
    LOG_TRUE_Y,
    LOG_YAW,
    LOG_REACTION_SPEED,
    LOG_ROLLING_SPEED,
    LOG_REACTION_ENCODER,
    LOG_ROLLING_ENCODER,
    LOG_REACTION_CURRENT,
    LOG_ROLLING_CURRENT,
    LOG_IMUS,
    LOG_ROLL_GAIN = LOG_IMUS + UNICYCLE_MAX_IMUS * LOG_IMU_COLUMNS, /* angle, rate, speed */
    LOG_PITCH_GAIN = LOG_ROLL_GAIN + UNICYCLE_AXIS_STATES,
    LOG_ROLL_PROBE = LOG_PITCH_GAIN + UNICYCLE_AXIS_STATES,
    LOG_PITCH_PROBE,
    LOG_POLICY_UPDATES,     /* j */
    LOG_TICKS_SINCE_UPDATE, /* k */
    LOG_CHANGES,
    LOG_COVARIANCE, /* P0 to P11 */
    LOG_FALLS = LOG_COVARIANCE + UNICYCLE_COVARIANCE_COUNT,
    LOG_FAULTS,
    LOG_FORMAT,

    /* Of a robot that measures its battery. */
    LOG_BATTERY,
    LOG_BATTERY_LEVEL,

    /* From the telemetry line only. */
    LOG_REACTION_ANGLE,
    LOG_ROLLING_ANGLE,
    LOG_DT,
    LOG_BLOCKERS,
    LOG_DISARM_REASON,
    LOG_IMUS_OUT,

    /* From recordings with a reference. */
    LOG_REF_UP, /* x, y, z */
    LOG_SCORED = LOG_REF_UP + 3,
    LOG_COLUMNS
};

/* The first column of IMU i, counted from 0. */
#define LOG_IMU(i) (LOG_IMUS + LOG_IMU_COLUMNS * (size_t)(i))

enum {
    LOG_CLIPPED_ACCEL,
    LOG_CLIPPED_GYRO
};

typedef struct log_row {
    double values[LOG_COLUMNS]; /* in SI units; NaN where the row has none; may be infinite */

    /* Set by the log reader. */
    long double stamp_s; /* the time with all of its digits */
    size_t line;
    bool rebooted;       /* time went back just before this row */
    bool after_gap;      /* its step is several times the usual one */
    unsigned clipped[2]; /* by sensor, a bit for each IMU that is at the end of its range */
    double step_s;    /* since the row before, as mended; 0 at the first row and after a reboot */
    double elapsed_s; /* the sum of the steps: a clock that never goes back */
} log_row;

/* What a name in a file stands for. */
typedef struct log_field {
    size_t column; /* LOG_COLUMNS for an unknown name */
    double scale;  /* to the column's unit */
    bool canonical;
} log_field;

const char *log_column_name(size_t column);

/* Knows canonical names, those of the telemetry line, and other units, in any letter case. */
log_field log_field_find(const char *name, size_t length);

/* Reads a number with a decimal point, or a word for none, such as "nan", "inf" or nothing. */
bool log_parse_value(const char *text, size_t length, double *value);

void log_row_clear(log_row *row);

/* Whether `count` columns from `first` are all finite. */
bool log_row_has(const log_row *row, size_t first, size_t count);

/* The value as a 32-bit count, or 0 if it is none. */
uint32_t log_row_count(const log_row *row, size_t column);

/* Whether the IMU's sample is too old to use, as a silent or absent module's is. */
bool log_imu_is_silent(const log_row *row, size_t imu);

#endif
