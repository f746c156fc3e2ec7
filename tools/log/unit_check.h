/* Notices data that are not in the unit that their column's name says. */
#ifndef TOOLS_LOG_UNIT_CHECK_H
#define TOOLS_LOG_UNIT_CHECK_H

#include "log/columns.h"
#include "support/error.h"
#include "support/vector.h"

typedef struct log_imu_evidence {
    size_t accel_rows;
    size_t near_one; /* rows whose acceleration is about 1 long */
    size_t huge;
    size_t gyro_rows;
    size_t beyond_range;

    /* How far the vertical turned, by each sensor, summed over short spans. */
    double span_s;
    vec3 span_start_up;
    vec3 span_gyro_turn;
    double compared_s;
    double gyro_turn_rad;
    double accel_turn_rad;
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
