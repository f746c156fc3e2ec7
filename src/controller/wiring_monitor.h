/* Watches the motors and encoders of an armed robot, for what a skipped self-test would have found
 * and for what breaks later. */
#ifndef UNICYCLE_WIRING_MONITOR_H
#define UNICYCLE_WIRING_MONITOR_H

#include "balance.h"
#include "encoder_check.h"
#include "sign_check.h"

/* Start it zeroed. */
typedef struct unicycle_wiring_monitor {
    float episode_s; /* counts only while the signs are checked */
    unicycle_encoder_check encoders[UNICYCLE_AXES];
    unicycle_sign_check signs[UNICYCLE_AXES];
    bool
        suspected[UNICYCLE_AXES]; /* the last fall was a doubtful case, which counts if it recurs */
} unicycle_wiring_monitor;

/* Signs are checked only in an episode that starts `upright`. A kick from the floor is too wild. */
void unicycle_wiring_monitor_start_episode(unicycle_wiring_monitor *monitor, bool upright);

/* Call it before the tick's feedback. Returns the reason to disarm, or UNICYCLE_DISARM_NONE. */
unicycle_disarm_reason unicycle_wiring_monitor_step(unicycle_wiring_monitor *monitor,
                                                    const unicycle_axis_control axes[UNICYCLE_AXES],
                                                    const unicycle_policy *policy,
                                                    unicycle_reference references[UNICYCLE_AXES]);

/* Returns the fault that made the robot fall, or else UNICYCLE_DISARM_NONE. A wrong sign is
 * corrected in `settings`, and what was learned with it is dropped. */
unicycle_disarm_reason unicycle_wiring_monitor_explain_fall(unicycle_wiring_monitor *monitor,
                                                            unicycle_balance *balance,
                                                            unicycle_settings *settings);

#endif
