#include "sign_check.h"

#include "../control/control_tuning.h"
#include "../control/lean_model.h"
#include "../qlearn/excitation.h"
#include "controller_tuning.h"

enum {
    LEAN,
    DUTY,
    WHEEL, /* its acceleration */
    BODY   /* likewise */
};

static void gather(unicycle_sign_check *check) {
    float *sum = check->products;
    check->samples += 1.0f;
#pragma GCC unroll 4
    for (size_t i = 0; i < UNICYCLE_SIGN_SIGNALS; i++) {
        check->sums[i] += check->smoothed[i];
#pragma GCC unroll 4
        for (size_t j = 0; j <= i; j++) {
            *sum++ += check->smoothed[i] * check->smoothed[j];
        }
    }
}

void unicycle_sign_check_step(unicycle_sign_check *check, const unicycle_axis_control *axis) {
    const float *seen = axis->seen.state;
    const float *before = axis->seen_before.state;
    const float signals[UNICYCLE_SIGN_SIGNALS] = {
        [LEAN] = seen[UNICYCLE_ANGLE],
        [DUTY] = axis->effect,
        [WHEEL] = (seen[UNICYCLE_SPEED] - before[UNICYCLE_SPEED]) / axis->period_s,
        [BODY] = (seen[UNICYCLE_RATE] - before[UNICYCLE_RATE]) / axis->period_s};
    unicycle_smooth(check->smoothed, signals, UNICYCLE_SIGN_SIGNALS,
                    SIGN_SMOOTHING_S / axis->period_s);
    check->stride_s += axis->period_s;
    if (check->stride_s >= STRIDE_S) {
        check->stride_s = 0.0f;
        gather(check);
    }
}

static float product(const unicycle_sign_check *check, size_t later, size_t earlier) {
    return check->products[later * (later + 1) / 2 + earlier];
}

typedef struct line_fit {
    float correlation; /* NaN if a signal never moved */
    float slope;
} line_fit;

/* Fits the body's acceleration, less gravity's part, to a signal. Without a figure for gravity,
 * whatever goes with the lean is taken out of both. */
static line_fit fit_body(const unicycle_sign_check *check, size_t signal, float toppling_per_s2) {
    const float lean = product(check, LEAN, LEAN);
    const float body_lean = product(check, BODY, LEAN);
    const float signal_lean = product(check, signal, LEAN);
    const bool known = toppling_per_s2 > 0.0f;
    const float per_lean = known ? toppling_per_s2 : body_lean / lean;
    const float body = product(check, BODY, BODY) + per_lean * (per_lean * lean - 2.0f * body_lean);
    const float own =
        product(check, signal, signal) - (known ? 0.0f : signal_lean * signal_lean / lean);
    const float both = product(check, BODY, signal) - per_lean * signal_lean;
    return (line_fit){both / sqrtf(body * own), both / own};
}

/* The same check, with each signal taken about its mean. */
static unicycle_sign_check centred(const unicycle_sign_check *check) {
    unicycle_sign_check result = *check;
    float *sum = result.products;
    for (size_t i = 0; i < UNICYCLE_SIGN_SIGNALS; i++) {
        for (size_t j = 0; j <= i; j++) {
            *sum++ -= check->sums[i] * check->sums[j] / check->samples;
        }
    }
    return result;
}

/* With no dynamics to go by, a motor's sign is for the learner to find. */
static unicycle_wheel_faults faults_without_dynamics(const unicycle_sign_check *check) {
    const float wheel = fit_body(check, WHEEL, 0.0f).correlation;
    const float duty = fabsf(fit_body(check, DUTY, 0.0f).correlation);
    return (unicycle_wheel_faults){
        .encoder_dead = product(check, WHEEL, WHEEL) == 0.0f && duty > CLEAR_CORRELATION,
        .encoder_reversed = wheel > FAIR_CORRELATION && duty > FAIR_CORRELATION,
        .doubtful = wheel > FAIR_CORRELATION && wheel < CLEAR_CORRELATION};
}

unicycle_wheel_faults unicycle_sign_check_faults(const unicycle_sign_check *check,
                                                 const unicycle_axis_control *axis,
                                                 const unicycle_axis_policy *policy) {
    if (!unicycle_has_dynamics(policy)) {
        /* Nor is the balance point known, and gravity's pull about it would go with any bias. */
        const unicycle_sign_check about_means = centred(check);
        return faults_without_dynamics(&about_means);
    }
    const unicycle_lean_model model = unicycle_lean_model_of(policy);
    const line_fit wheel = fit_body(check, WHEEL, -model.wheel_per_lean / model.wheel_per_swing);
    const line_fit duty = fit_body(check, DUTY, policy->dynamics[UNICYCLE_BODY][UNICYCLE_ANGLE]);
    /* The wheel has to account for what the body did. If it does not, a hand or a push did. */
    if (!unicycle_within(fabsf(wheel.slope * model.wheel_per_swing), LEAST_WHEEL_SHARE,
                         MOST_WHEEL_SHARE)) {
        return (unicycle_wheel_faults){0};
    }
    const float polarity = -unicycle_sign(model.duty_per_swing);
    const float obedience = -polarity * duty.correlation;
    if (obedience < -FAIR_CORRELATION && duty.slope * model.duty_per_swing < -LEAST_MOTOR_SHARE) {
        const bool both = wheel.correlation > PERFECT_CORRELATION;
        return (unicycle_wheel_faults){.encoder_reversed = both,
                                       .doubtful = both,
                                       .motor_reversed =
                                           both || wheel.correlation < -CLEAR_CORRELATION};
    }
    const float with_duty_radps =
        polarity * unicycle_sign(check->smoothed[DUTY]) * axis->seen.state[UNICYCLE_SPEED];
    return (unicycle_wheel_faults){.encoder_reversed = wheel.correlation > FAIR_CORRELATION &&
                                                       obedience > FAIR_CORRELATION &&
                                                       with_duty_radps < -RUNAWAY_RADPS};
}
