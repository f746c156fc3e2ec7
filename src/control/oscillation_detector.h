/* Notices feedback that keeps shaking: a resonance, a wrong delay, or gears that rattle. */
#ifndef UNICYCLE_OSCILLATION_DETECTOR_H
#define UNICYCLE_OSCILLATION_DETECTOR_H

#include "axis.h"

/* Start it zeroed. */
typedef struct unicycle_oscillation_detector {
    float slow_torque;
    float shaking_s; /* the time spent shaking, less that spent still */
} unicycle_oscillation_detector;

/* Call it once the feedback is known. Returns true if it has backed the policy off a step. */
bool unicycle_oscillation_detector_step(unicycle_oscillation_detector *detector,
                                        const unicycle_axis_control *axis, float probe_duty,
                                        unicycle_axis_policy *policy);

#endif
