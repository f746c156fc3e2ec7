/* Tells a dead encoder from a wheel that is at rest.
 *
 * Friction, a wall or a hand can keep a wheel still under any steady torque, but the motor cannot
 * rock the body without turning. So a silent wheel is nudged to and fro, ever harder, until it
 * counts. Its encoder is dead if the body rocks first. */
#ifndef UNICYCLE_ENCODER_CHECK_H
#define UNICYCLE_ENCODER_CHECK_H

#include "../control/axis.h"
#include "controller_tuning.h"

typedef struct unicycle_encoder_check {
    float nudge_duty;
    float nudge_s;    /* since it last changed sides */
    bool answered;    /* by a swing, since then */
    float rate_radps; /* of the body, smoothed */
    float peak_radps; /* its extreme since the last swing */
    float direction;  /* of that swing: 1 or -1 */
    float swings;     /* more than a hand would make */
} unicycle_encoder_check;

static inline bool unicycle_encoder_is_silent(const unicycle_axis_control *axis) {
    return axis->still_ticks * axis->period_s > SILENT_S;
}

/* Call it while the encoder is silent. Adds the nudge to `reference`, and returns whether the
 * encoder is dead. */
bool unicycle_encoder_check_step(unicycle_encoder_check *check, const unicycle_axis_control *axis,
                                 const unicycle_axis_policy *policy, unicycle_reference *reference);

#endif
