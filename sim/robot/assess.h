/* Whether a robot can work, by its linear models. docs/models.md explains each figure. */
#ifndef UNICYCLE_ROBOT_ASSESS_H
#define UNICYCLE_ROBOT_ASSESS_H

#include "robot/design.h"

/* Why an axis cannot be balanced. */
typedef enum unicycle_obstacle {
    UNICYCLE_OBSTACLE_NONE,
    UNICYCLE_OBSTACLE_FRICTION, /* the motor cannot turn its own wheel */
    UNICYCLE_OBSTACLE_NO_GAIN,  /* the Riccati equation has no stabilising solution */
    UNICYCLE_OBSTACLE_GRIP,     /* the wheel slips at any lean that can be measured */
    UNICYCLE_OBSTACLE_WEAK,     /* the motor cannot recover from any lean that can be measured */
    UNICYCLE_OBSTACLE_SLOW,     /* it falls faster than sensors and tick can answer */
    UNICYCLE_OBSTACLE_SILENCE   /* the controller takes every IMU for lost between its samples */
} unicycle_obstacle;

/* What the linear model says of one axis. Leans are from rest, within the file's duty limit, and at
 * most a right angle. */
typedef struct unicycle_axis_assessment {
    unicycle_pole poles[UNICYCLE_AXIS_STATES];
    bool controllable;
    bool has_gain;
    float gain[UNICYCLE_AXIS_STATES];
    double delay_margin_s;        /* more delay makes the gain unstable, unless it is predicted */
    double frictionless_lean_rad; /* the largest recoverable, with an ideal motor and floor */
    double lean_rad;              /* the same with the motor's friction and the floor's grip */
    double rest_rad;              /* the file's, or the usual one */
    double largest_rest_rad;      /* from which it can get up */
    unicycle_obstacle obstacle;
} unicycle_axis_assessment;

typedef struct unicycle_assessment {
    unicycle_axis_assessment axes[UNICYCLE_AXES];
    double sample_age_s; /* on average at a tick: the latency and half a sample period */
    bool can_work;       /* neither axis has an obstacle */
    bool can_stand_up;   /* it can work, and get up from both rest angles */
} unicycle_assessment;

/* A robot that cannot work is a result. This fails only if the robot cannot be modelled. */
bool unicycle_robot_assess(const unicycle_robot *robot, unicycle_assessment *assessment,
                           unicycle_error *error);

#endif
