/* Notices data that are not in the unit that their column's name says. */
#ifndef TOOLS_LOG_UNIT_CHECK_H
#define TOOLS_LOG_UNIT_CHECK_H

#include "log/columns.h"
#include "log/evidence.h"
#include "support/error.h"

#define LOG_GYRO_RANGE_RADPS 70.0 /* 4000 deg/s, the widest range of MEMS gyros */
#define LOG_LEAST_GRAVITY 0.3     /* in g or in m/s^2 */

#define LOG_NO_GRAVITY                                                                             \
    "gravity seems to have been removed from the accelerations, and the angles need it; record "   \
    "the raw or total acceleration, not the linear, user or free one"
#define LOG_NO_ADVANCE                                                                             \
    "time does not advance; name another column with --columns time=COLUMN, or give --rate HZ"

typedef struct log_imu_evidence {
    size_t accel_rows;
    size_t near_one; /* rows whose acceleration is about 1 long */
    size_t tiny;
    size_t huge;
    size_t gyro_rows;
    size_t beyond_range;
    log_evidence motion;
} log_imu_evidence;

/* Start from all zeros. */
typedef struct log_unit_check {
    log_imu_evidence imus[UNICYCLE_MAX_IMUS];
    size_t steps; /* from a row to one with a later time */
    size_t long_steps;
    size_t angle_rows;
    size_t beyond_half_turn;
    size_t armed_rows;
    size_t armed_lying_down;
} log_unit_check;

void log_unit_check_add(log_unit_check *check, const log_row *row);

/* Fails if a unit is surely wrong. */
bool log_unit_check_passes(const log_unit_check *check, unicycle_error *cause);

/* Fails if a unit is probably wrong. */
bool log_unit_check_is_plausible(const log_unit_check *check, unicycle_error *cause);

#endif
