/* The size of the probing signal on one axis, and the sweep that keeps its wheel turning. */
#ifndef UNICYCLE_PROBE_H
#define UNICYCLE_PROBE_H

#include "../control/axis.h"

/* Start it zeroed. */
typedef struct unicycle_probe {
    float full_duty; /* the size at full strength; it outlasts a fall */
    float sweep_s;   /* the time within the sweep's cycle */

    /* For the coming stride. */
    float duty;
    float sweep_radps, sweep_duty; /* to add to the reference */
} unicycle_probe;

/* Sizes it for the next `stride_s`, to at most `most_duty`. `strength` is the learning
 * supervisor's. */
void unicycle_probe_plan(unicycle_probe *probe, const unicycle_axis_control *axis,
                         const unicycle_axis_policy *policy, float strength, float most_duty,
                         float stride_s);

#endif
