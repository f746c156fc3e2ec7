/* The sums over a log that its figures and warnings come from. */
#ifndef TOOLS_REPORT_SURVEY_H
#define TOOLS_REPORT_SURVEY_H

#include "report/signals.h"
#include "support/vector.h"

typedef struct survey_spread {
    size_t count;
    double mean;
    double squares; /* of the differences from the mean */
} survey_spread;

typedef struct survey_wheel {
    size_t saturated_rows;
    double spent_s; /* how long it has been near its limit, signed by the direction */
    bool ran_away;
    double ran_away_at_s;
} survey_wheel;

/* An IMU against the first, over the rows that have both. */
typedef struct survey_imu {
    size_t silent_rows;
    vec3 accel_sum_mps2;
    vec3 first_accel_sum_mps2;
    size_t gyro_rows;
    double gyro_squares;            /* of both IMUs */
    double gyro_difference_squares; /* between them */
} survey_imu;

/* Start from zeros and the robot, which may be null. */
typedef struct survey {
    const unicycle_robot *robot;
    size_t rows;
    size_t armed_rows; /* a row that does not say counts as armed */
    double armed_s;
    size_t infinite_rows;
    size_t covariance_rows;
    size_t negative_covariance_rows;
    double largest_change; /* of the critic, if finite */
    survey_spread angles[UNICYCLE_AXES];
    survey_spread errors[UNICYCLE_AXES]; /* of the estimate, against a simulator's truth */
    survey_wheel wheels[UNICYCLE_AXES];
    survey_imu imus[UNICYCLE_MAX_IMUS];
} survey;

void survey_add(survey *sums, const log_row *row, const signal_row *signals);

/* Both are NaN without values. */
double survey_deviation(const survey_spread *spread);
double survey_rms(const survey_spread *spread);

#endif
