/* The layout of an axis's fit, for the two files that implement axis_identification.h. */
#ifndef UNICYCLE_AXIS_REGRESSORS_H
#define UNICYCLE_AXIS_REGRESSORS_H

#include "../config/settings_table.h"
#include "axis_identification.h"
#include "learning_tuning.h"

/* The regressors. The body's rate is none, since it causes no torque. */
enum {
    ANGLE,
    SPEED,
    DUTY,
    CONSTANT, /* takes up the balance point */
    /* Each of the rest is how the net duty would change with one member of the policy. Its weight,
     * over the duty's, is what that member had got wrong. */
    DELAY,
    FRICTION,
    DEAD_BAND,
    BEND,
    PARAMETERS,
    SAMPLE_LENGTH = PARAMETERS + UNICYCLE_AXIS_TARGETS
};
_Static_assert(PARAMETERS == UNICYCLE_AXIS_REGRESSORS, "the header sizes the storage");

/* The error of such a member that a unit of its regressor stands for, and its range. */
static const struct {
    float unit, range;
} members[PARAMETERS] = {
    [DELAY] = {DELAY_UNIT_S, MAX_DELAY_S},
    [FRICTION] = {FRICTION_UNIT_DUTY, MAX_FRICTION_DUTY},
    [DEAD_BAND] = {DEAD_BAND_UNIT_DUTY, UNICYCLE_MAX_DEAD_BAND_DUTY},
    [BEND] = {BEND_UNIT, UNICYCLE_MAX_BEND},
};

/* The fitted change in a tick of the body's rate or the wheel's speed, for each regressor. */
static inline float *row(const unicycle_axis_identification *fit, size_t part) {
    return fit->rls.weights + part * PARAMETERS;
}

#endif
