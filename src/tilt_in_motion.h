/* The tilt filter for a caller that finds the gyro's bias at rest by its own means. */
#ifndef UNICYCLE_TILT_IN_MOTION_H
#define UNICYCLE_TILT_IN_MOTION_H

#include <unicycle/tilt.h>

/* unicycle_tilt_update() as if `rest_s` were 0, without linking the code that looks for rest. */
unicycle_status unicycle_tilt_update_in_motion(unicycle_tilt *tilt, const float accel_mps2[3],
                                               const float gyro_radps[3], float dt_s);

#endif
