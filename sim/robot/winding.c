#include "robot/winding.h"

#include <math.h>

/* In the off time the current dies against the supply and two diodes. */
#define FREEWHEEL_OF_SUPPLY 1.5

/* The current ends a period as it began it, so its mean is the mean voltage across R. */
double unicycle_winding_mean_current(double duty, double supply, double back_emf, double periods) {
    const double on = fabs(duty);
    const double rising = copysign(supply, duty) - back_emf;
    const double falling = FREEWHEEL_OF_SUPPLY * supply + (rising < 0.0 ? -back_emf : back_emf);
    double dying = 1.0 - on;
    if (falling > 0.0) {
        const double peak = -fabs(rising) * expm1(-on / periods);
        dying = fmin(dying, periods * log1p(peak / falling));
    }
    return rising * on - copysign(1.0, rising) * falling * dying;
}
