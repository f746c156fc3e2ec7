#include "balance.h"

#include "scalar.h"
#include "scaling.h"
#include "tune.h"

/* Long enough for a bad sample to have passed through the delay. */
#define BLIND_S 0.02f
#define LET_GO_RATE_RADPS 0.1f
#define MAX_LEARNING_ANGLE_RAD 0.3f
#define TRIM_TIME_S TUNE(TRIM, 3.0f)
#define MAX_TRIM_STEP_RAD 0.05f
#define MAX_BALANCE_RAD 0.15f
#define HELD_RATE_RADPS 0.1f
#define HELD_S 0.5f
#define FIRST_PROBE_DUTY TUNE(FIRST, 0.03f)
#define PROBE_GROWTH_S TUNE(GROW, 0.1f)
#define PROBE_RATE_RADPS TUNE(PRATE, 0.15f)

void unicycle_balance_init(unicycle_balance *balance, const unicycle_config *config,
                           float *storage) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        balance->axes[i].period_s = config->period_s;
        balance->axes[i].wheel = config->wheels[i];
    }
    unicycle_learner_init(&balance->learner, balance->axes, config, storage);
}

void unicycle_balance_restart(unicycle_balance *balance, unicycle_policy *policy) {
    unicycle_learner_restart(&balance->learner, balance->axes, policy);
    unicycle_coach_restart(&balance->coach, policy,
                           balance->axes[UNICYCLE_ROLL].polarity != 0.0f &&
                               balance->axes[UNICYCLE_PITCH].polarity != 0.0f);
}

void unicycle_balance_start_episode(unicycle_balance *balance) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_start(&balance->axes[i]);
        balance->blind_probe[i] = FIRST_PROBE_DUTY;
    }
    balance->blind_s = BLIND_S;
    balance->let_go = false;
    balance->held_s = 0.0f;
}

static void follow_advice(unicycle_balance *balance, unicycle_advice advice,
                          unicycle_policy *policy, unicycle_state *state) {
    if (advice != UNICYCLE_CARRY_ON) {
        unicycle_learner_restart(&balance->learner, balance->axes, policy);
        state->counters.policy_reverts += advice == UNICYCLE_REVERTED;
    }
}

void unicycle_balance_end_episode(unicycle_balance *balance, unicycle_settings *settings,
                                  unicycle_state *state) {
    unicycle_policy *policy = &settings->policy;
    if (state->disarm_reason == UNICYCLE_DISARM_FALL) {
        follow_advice(balance, unicycle_coach_after_fall(&balance->coach, policy), policy, state);
    } else if (state->disarm_reason == UNICYCLE_DISARM_HELD) {
        follow_advice(balance, unicycle_coach_after_hold(&balance->coach, policy), policy, state);
    }
}

static bool is_learning(const unicycle_balance *balance, const unicycle_settings *settings) {
    return settings->tuning.learn && balance->coach.lesson_left_s > 0.0f;
}

static void plan(unicycle_balance *balance, unicycle_policy *policy, unicycle_state *state) {
    const unsigned changed = unicycle_learner_plan(&balance->learner, balance->axes, policy,
                                                   unicycle_coach_doubt(&balance->coach));
    if (changed != 0) {
        unicycle_coach_note_update(&balance->coach, changed);
        state->progress.policy_updates++;
        state->progress.ticks_since_update = 0;
    }
}

void unicycle_balance_rest(unicycle_balance *balance, unicycle_settings *settings,
                           unicycle_state *state) {
    if (is_learning(balance, settings) && state->disarm_reason == UNICYCLE_DISARM_FALL) {
        plan(balance, &settings->policy, state);
    }
}

static bool is_usable(unicycle_balance *balance, const unicycle_estimate *estimate, bool suspect) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        balance->let_go |= fabsf(estimate->rate_radps[i]) > LET_GO_RATE_RADPS;
        suspect |= fabsf(estimate->angle_rad[i]) > MAX_LEARNING_ANGLE_RAD;
    }
    const bool usable = !suspect && balance->blind_s <= 0.0f && balance->let_go;
    balance->blind_s =
        suspect ? BLIND_S : unicycle_max(balance->blind_s - balance->axes[0].period_s, 0.0f);
    return usable;
}

static bool observe(unicycle_balance *balance, const unicycle_policy *policy,
                    const unicycle_estimate *estimate,
                    const unicycle_reference references[UNICYCLE_AXES], bool usable,
                    bool learning) {
    unicycle_learner *learner = &balance->learner;
    if (learner->layout == UNICYCLE_LAYOUT_PUBLISHED) {
        unicycle_published_observe(&learner->published, balance->axes, policy, estimate, references,
                                   usable && learning);
        return usable;
    }
    bool used = true;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        used &= unicycle_axis_learner_observe(&learner->axes[i], &balance->axes[i], usable);
    }
    if (learning && unicycle_coach_probe(&balance->coach) >= 1.0f) {
        unicycle_axis_learner_fit(&learner->axes[learner->turn], &balance->axes[learner->turn]);
    }
    return used;
}

/* No robot can lean away from its balance point for long, so that point is its mean angle. */
static void trim(const unicycle_axis_control *axis, unicycle_axis_policy *policy, float error_rad) {
    if (axis->polarity != 0.0f && !axis->saturated) {
        const float step =
            axis->period_s / TRIM_TIME_S * unicycle_limit(error_rad, MAX_TRIM_STEP_RAD);
        policy->balance_rad = unicycle_limit(policy->balance_rad + step, MAX_BALANCE_RAD);
    }
}

/* A free robot answers a motor at its limit by moving, and falls soon if it has no gain. */
static bool is_held(unicycle_balance *balance, const unicycle_estimate *estimate) {
    bool stuck = false;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const unicycle_axis_control *axis = &balance->axes[i];
        stuck |= (axis->saturated || axis->polarity == 0.0f) &&
                 fabsf(estimate->rate_radps[i]) < HELD_RATE_RADPS;
    }
    const float period_s = balance->axes[0].period_s;
    balance->held_s = unicycle_max(balance->held_s + (stuck ? period_s : -period_s), 0.0f);
    return balance->held_s > HELD_S;
}

/* The same duty barely stirs one robot and throws another, so the probe aims at a rate. Feedback
 * turns a duty into one. Until there is feedback, the probe grows until the body answers. */
static float probe_size(unicycle_balance *balance, const unicycle_settings *settings, size_t index,
                        float rate_radps) {
    const unicycle_axis_policy *policy = &settings->policy.axes[index];
    float *size = &balance->blind_probe[index];
    if (policy->gain[UNICYCLE_RATE] != 0.0f) {
        *size = PROBE_RATE_RADPS * fabsf(policy->gain[UNICYCLE_RATE]) +
                TUNE(PF, 1.0f) * fabsf(policy->friction_duty);
    } else if (fabsf(rate_radps) < TUNE(BRATE, 0.3f)) {
        *size *= 1.0f + balance->axes[index].period_s / PROBE_GROWTH_S;
    }
    *size = unicycle_min(*size, settings->tuning.probe_duty);
    return *size * unicycle_coach_probe(&balance->coach);
}

static void command_motors(unicycle_balance *balance, const unicycle_settings *settings,
                           const unicycle_reference references[UNICYCLE_AXES],
                           unicycle_state *state) {
    const unicycle_tuning *tuning = &settings->tuning;
    const bool learning = is_learning(balance, settings);
    float signs[UNICYCLE_AXES];
    unicycle_learner_probe(&balance->learner, signs);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_control *axis = &balance->axes[i];
        const float size =
            learning ? probe_size(balance, settings, i, state->estimate.rate_radps[i]) : 0.0f;
        const float probe = size * signs[i];
        const float duty =
            balance->learner.layout == UNICYCLE_LAYOUT_PUBLISHED
                ? unicycle_published_feedback(&balance->learner.published, axis, &settings->policy,
                                              i, probe)
                : unicycle_axis_feedback(axis, &settings->policy.axes[i], &references[i], probe);
        state->duty[i] = unicycle_axis_drive(
            axis, duty, learning ? tuning->learning_duty_limit[i] : 2.0f, tuning->duty_limit[i]);
        state->progress.probe_duty[i] = size;
    }
}

bool unicycle_balance_step(unicycle_balance *balance, unicycle_settings *settings,
                           const unicycle_reference references[UNICYCLE_AXES], bool suspect,
                           unicycle_state *state) {
    unicycle_policy *policy = &settings->policy;
    const unicycle_estimate *estimate = &state->estimate;
    const bool learning = is_learning(balance, settings);
    float cost = 0.0f;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_observe(&balance->axes[i], &policy->axes[i], estimate, i);
        const float lean_rad = estimate->angle_rad[i] - policy->axes[i].balance_rad;
        trim(&balance->axes[i], &policy->axes[i], lean_rad);
        const float angle = lean_rad / UNICYCLE_ANGLE_UNIT_RAD;
        const float rate = estimate->rate_radps[i] / UNICYCLE_RATE_UNIT_RADPS;
        cost += angle * angle + rate * rate;
    }

    const bool usable = is_usable(balance, estimate, suspect);
    const bool used = observe(balance, policy, estimate, references, usable, learning);
    if (learning) {
        state->counters.samples_left_out += !used;
        state->progress.ticks_since_update++;
        state->progress.change = unicycle_learner_change(&balance->learner);
        if (unicycle_coach_probe(&balance->coach) >= 1.0f) {
            plan(balance, policy, state);
        }
    }
    if (!learning && settings->tuning.learn && balance->learner.layout == UNICYCLE_LAYOUT_AXES) {
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            if (unicycle_axis_learner_watch(&balance->learner.axes[i], &balance->axes[i],
                                            &policy->axes[i])) {
                unicycle_coach_start_lesson(&balance->coach);
                follow_advice(balance, UNICYCLE_FORGET, policy, state);
            }
        }
    }
    follow_advice(balance,
                  unicycle_coach_tick(&balance->coach, policy, balance->axes[0].period_s, cost,
                                      learning && used),
                  policy, state);
    command_motors(balance, settings, references, state);
    return !is_held(balance, estimate);
}
