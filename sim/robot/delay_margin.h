/* How much delay a sampled feedback loop can stand. */
#ifndef UNICYCLE_ROBOT_DELAY_MARGIN_H
#define UNICYCLE_ROBOT_DELAY_MARGIN_H

#include <stdbool.h>
#include <unicycle/model.h>

/* The least delay that makes duty = -K x unstable, when it is stable without. It is infinite if no
 * delay does. Fails only if the model overflows. */
bool unicycle_delay_margin(const unicycle_model *model, const float *gain, float period_s,
                           double *margin_s);

#endif
