#include "change_detector.h"

#include "../control/control_tuning.h"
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
                   float error, float size, float stride_s, float block_s) {
    evidence->error += error;
    evidence->size += size;
    evidence->gathered_s += stride_s;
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
    const unicycle_stride *stride = &detector->stride;
    const float per_tick = axis->period_s / stride->length_s;
    const float per_duty = 1.0f / body[UNICYCLE_DUTY];
    const float speed_radps = per_tick * stride->speed_radps;
    const float torque = per_tick * stride->duty + per_duty * body[UNICYCLE_SPEED] * speed_radps;
    const float change =
        stride->rate_radps / stride->length_s - per_tick * body[UNICYCLE_ANGLE] * stride->lean_rad;
    const float signals[SIGNALS] = {[TORQUE] = torque,
                                    [ERROR] = per_duty * change - torque,
                                    [SPEED] = speed_radps / axis->speed_step_radps};
    /* A longer step smooths more by itself, which the time constant allows for. */
    const float smoothing_s = SMOOTHING_S - 0.5f * (stride->length_s - axis->period_s);
    unicycle_smooth(detector->smoothed, signals, SIGNALS, smoothing_s / stride->length_s);
}

static bool is_near(float now, float before) {
    return fabsf(now - before) <= CHANGE_TOLERANCE * fabsf(before);
}

static bool judge(unicycle_change_detector *detector, const unicycle_axis_control *axis,
                  const unicycle_axis_policy *policy) {
    const float response = policy->dynamics[UNICYCLE_BODY][UNICYCLE_DUTY];
    const float friction = fabsf(policy->friction_duty);
    const float stride_s = detector->stride.length_s;
    if (detector->alarm_response != 0.0f) {
        /* A lesson that ends where it began was of no use, so the next needs twice the cause. */
        if (is_near(response, detector->alarm_response) &&
            is_near(friction, detector->alarm_friction)) {
            detector->caution = 2.0f * detector->caution + 1.0f;
        }
        detector->alarm_response = 0.0f;
    }
    smooth_signals(detector, axis, policy);
    detector->watched_s += stride_s;

    const float *smoothed = detector->smoothed;
    const float torque = smoothed[TORQUE];
    /* Within a count a tick, an encoder's steps would pass for work. */
    const float usual_work = (friction + LEAST_DUTY) * (fabsf(smoothed[SPEED]) + 1.0f);
    /* Where a wheel sticks or turns round, the torque may be wrong by twice the friction. */
    const bool stirred = fabsf(torque) > FIRST_PROBE_DUTY + 2.0f * friction;
    const bool changed = gather(detector, &detector->friction, torque * smoothed[SPEED], usual_work,
                                stride_s, FRICTION_BLOCK_S) ||
                         (stirred && gather(detector, &detector->response, smoothed[ERROR] * torque,
                                            torque * torque, stride_s, RESPONSE_BLOCK_S));
    if (changed) {
        detector->alarm_response = response;
        detector->alarm_friction = friction;
    }
    return changed;
}

bool unicycle_change_detector_step(unicycle_change_detector *detector,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy) {
    unicycle_stride *stride = &detector->stride;
    const float *before = axis->seen_before.state;
    const float ticks = unicycle_axis_seen_ticks(axis);
    stride->length_s += axis->period_s;
    stride->duty += unicycle_axis_seen_duty(axis);
    stride->lean_rad += ticks * (before[UNICYCLE_ANGLE] - policy->balance_rad);
    stride->speed_radps += ticks * before[UNICYCLE_SPEED];
    stride->rate_radps += axis->seen.state[UNICYCLE_RATE] - before[UNICYCLE_RATE];
    if (stride->length_s < STRIDE_S) {
        return false;
    }
    const bool changed = judge(detector, axis, policy);
    *stride = (unicycle_stride){0};
    return changed;
}
