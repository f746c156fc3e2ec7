/* Notices that the robot is held, lifted or blocked. */
#ifndef UNICYCLE_HOLD_DETECTOR_H
#define UNICYCLE_HOLD_DETECTOR_H

#include "axis.h"

/* Start it zeroed. */
typedef struct unicycle_hold_detector {
    float held_s;
    float saturated_s; /* without a break */
} unicycle_hold_detector;

/* Returns whether it is. Call it once the duties are in force. */
bool unicycle_hold_detector_step(unicycle_hold_detector *detector,
                                 const unicycle_axis_control axes[UNICYCLE_AXES],
                                 const unicycle_estimate *estimate);

#endif
