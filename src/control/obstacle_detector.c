#include "obstacle_detector.h"

#include "../math/scalar.h"
#include "control_tuning.h"

void unicycle_obstacle_detector_step(unicycle_obstacle_detector *detector, float distance_m,
                                     float lag_m, float period_s, float *balance_rad) {
    const float direction = detector->direction;
    const float headway_m = direction * (distance_m - detector->place_m);
    if (direction * lag_m <= 0.0f || headway_m > HEADWAY_M || headway_m < -REBOUND_M) {
        *detector = (unicycle_obstacle_detector){.direction = copysignf(1.0f, lag_m),
                                                 .place_m = distance_m,
                                                 .balance_rad = *balance_rad};
        return;
    }
    if (detector->waited_s < SETTLED_S) {
        detector->waited_s += period_s;
        detector->later_rad = *balance_rad;
    }
    const bool far_behind = direction * lag_m > BLOCKED_LAG_M && detector->waited_s > STALLED_S;
    if (far_behind || direction * (*balance_rad - detector->later_rad) > VAIN_TRIM_RAD) {
        detector->blocked = true;
        *balance_rad = detector->balance_rad;
    }
}
