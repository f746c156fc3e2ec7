/* The size of the probing signal on one axis, and the sweep that keeps its wheel turning. */
#ifndef UNICYCLE_PROBE_H
#define UNICYCLE_PROBE_H

#include "../control/axis.h"

/* Start it zeroed. */
typedef struct unicycle_probe {
    float duty;    /* the size at full strength; it outlasts a fall */
    float sweep_s; /* the time within the sweep's cycle */
} unicycle_probe;

/* Returns the size for this tick, at most `most_duty`, and adds the sweep to `reference`.
 * `strength` is the learning supervisor's. */
float unicycle_probe_step(unicycle_probe *probe, const unicycle_axis_control *axis,
                          const unicycle_axis_policy *policy, float strength, float most_duty,
                          unicycle_reference *reference);

#endif
