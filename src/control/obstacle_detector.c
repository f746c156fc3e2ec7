#include "obstacle_detector.h"

#include "../math/scalar.h"
#include "control_tuning.h"

void unicycle_obstacle_detector_step(unicycle_obstacle_detector *detector, float distance_m,
                                     float lag_m, float period_s, float *balance_rad) {
    const float direction = detector->direction;
    const float headway_m = direction * (distance_m - detector->place_m);
    const float rebound_m = detector->blocked ? HEADWAY_M : REBOUND_M;
    if (direction * lag_m <= 0.0f || headway_m > HEADWAY_M || headway_m < -rebound_m) {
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
    const bool in_vain = direction * (*balance_rad - detector->later_rad) > VAIN_TRIM_RAD;
    if (in_vain) { /* a free robot backs away from here without that trim */
        detector->place_m = distance_m;
    }
    if (far_behind || in_vain) {
        detector->blocked = true;
        *balance_rad = detector->balance_rad;
    }
    detector->blocked &= direction * lag_m > ARRIVED_M;
}
