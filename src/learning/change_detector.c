#include "change_detector.h"

#include "../qlearn/excitation.h"
#include "learning_tuning.h"

enum {
    TORQUE, /* less the known friction and the back-EMF, as a duty */
    ERROR,  /* the further torque that would explain what the body did */
    SPEED,  /* of the wheel, in encoder counts a tick */
    SIGNALS
};

void unicycle_change_detector_restart(unicycle_change_detector *detector) {
    *detector = (unicycle_change_detector){.alarm_response = detector->alarm_response,
                                           .alarm_friction = detector->alarm_friction,
                                           .caution = detector->caution};
}

static bool gather(const unicycle_change_detector *detector, unicycle_evidence *evidence,
                   float error, float size, float period_s, float block_s) {
    evidence->error += error;
    evidence->size += size;
    evidence->gathered_s += period_s;
    if (evidence->gathered_s < block_s) {
        return false;
    }
    const float excess = evidence->error / evidence->size - evidence->usual;
    const float tolerance =
        (1.0f + detector->caution) * (CHANGE_TOLERANCE + SCATTERS * evidence->scatter);
    const bool knows_usual = detector->watched_s > CONVINCING_STREAK * FRICTION_BLOCK_S;
    const int verdict = !knows_usual ? 0 : (excess > tolerance) - (excess < -tolerance);
    evidence->streak = verdict + (verdict * evidence->streak > 0 ? evidence->streak : 0);
    if (verdict == 0) {
        evidence->blocks += 1.0f;
        evidence->usual += excess / evidence->blocks;
        evidence->scatter += (fabsf(excess) - evidence->scatter) / evidence->blocks;
    }
    evidence->error = evidence->size = evidence->gathered_s = 0.0f;
    return evidence->streak * verdict >= CONVINCING_STREAK;
}

static void smooth_signals(unicycle_change_detector *detector, const unicycle_axis_control *axis,
                           const unicycle_axis_policy *policy) {
    const float *body = policy->dynamics[UNICYCLE_BODY];
    const float *before = axis->seen_before.state;
    const float ticks = unicycle_axis_seen_ticks(axis);
    const float per_duty = 1.0f / body[UNICYCLE_DUTY];
    const float torque = unicycle_axis_seen_duty(axis) +
                         ticks * per_duty * body[UNICYCLE_SPEED] * before[UNICYCLE_SPEED];
    const float change =
        (axis->seen.state[UNICYCLE_RATE] - before[UNICYCLE_RATE]) / axis->period_s -
        ticks * body[UNICYCLE_ANGLE] * (before[UNICYCLE_ANGLE] - policy->balance_rad);
    const float signals[SIGNALS] = {[TORQUE] = torque,
                                    [ERROR] = per_duty * change - torque,
                                    [SPEED] =
                                        ticks * before[UNICYCLE_SPEED] / axis->speed_step_radps};
    unicycle_smooth(detector->smoothed, signals, SIGNALS, SMOOTHING_S / axis->period_s);
}

static bool is_near(float now, float before) {
    return fabsf(now - before) <= CHANGE_TOLERANCE * fabsf(before);
}

bool unicycle_change_detector_step(unicycle_change_detector *detector,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy) {
    const float response = policy->dynamics[UNICYCLE_BODY][UNICYCLE_DUTY];
    const float friction = fabsf(policy->friction_duty);
    const float period_s = axis->period_s;
    if (detector->alarm_response != 0.0f) {
        /* A lesson that ends where it began was of no use, so the next needs twice the cause. */
        if (is_near(response, detector->alarm_response) &&
            is_near(friction, detector->alarm_friction)) {
            detector->caution = 2.0f * detector->caution + 1.0f;
        }
        detector->alarm_response = 0.0f;
    }
    smooth_signals(detector, axis, policy);
    detector->watched_s += period_s;

    const float *smoothed = detector->smoothed;
    const float torque = smoothed[TORQUE];
    /* Within a count a tick, an encoder's steps would pass for work. */
    const float usual_work = (friction + LEAST_FRICTION_DUTY) * (fabsf(smoothed[SPEED]) + 1.0f);
    /* Where a wheel sticks or turns round, the torque may be wrong by twice the friction. */
    const bool stirred = fabsf(torque) > FIRST_PROBE_DUTY + 2.0f * friction;
    const bool changed = gather(detector, &detector->friction, torque * smoothed[SPEED], usual_work,
                                period_s, FRICTION_BLOCK_S) ||
                         (stirred && gather(detector, &detector->response, smoothed[ERROR] * torque,
                                            torque * torque, period_s, RESPONSE_BLOCK_S));
    if (changed) {
        detector->alarm_response = response;
        detector->alarm_friction = friction;
    }
    return changed;
}
