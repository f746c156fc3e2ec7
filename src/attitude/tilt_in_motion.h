/* The tilt filter for a caller that finds the gyro's bias at rest by its own means. */
#ifndef UNICYCLE_TILT_IN_MOTION_H
#define UNICYCLE_TILT_IN_MOTION_H

#include "../math/vec3.h"

#include <unicycle/tilt.h>

/* unicycle_tilt_update() as if `rest_s` were 0, without linking the code that looks for rest.
 * Returns whether it took the sample. */
bool unicycle_tilt_update_in_motion(unicycle_tilt *tilt, vec3 accel_mps2, vec3 gyro_radps,
                                    float dt_s);

#endif
