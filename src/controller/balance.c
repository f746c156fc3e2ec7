#include "balance.h"

#include "../config/scaling.h"
#include "../learning/learning_tuning.h"

#define MAX_TRIM_STEP_RAD 0.05f
#define MAX_BALANCE_RAD 0.15f

/* Braking a wheel at its no-load speed gives twice the stall torque. */
#define NO_TORQUE_LIMIT 2.0f

void unicycle_balance_init(unicycle_balance *balance, const unicycle_config *config,
                           float *storage) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_init(&balance->axes[i], config, i);
    }
    unicycle_learner_init(&balance->learner, config, storage);
}

void unicycle_balance_restart(unicycle_balance *balance, unicycle_policy *policy) {
    balance->learner.kind->restart(&balance->learner, balance->axes, policy);
    unicycle_learning_supervisor_restart(&balance->supervisor, policy,
                                         balance->axes[UNICYCLE_ROLL].has_gain &&
                                             balance->axes[UNICYCLE_PITCH].has_gain);
}

void unicycle_balance_start_episode(unicycle_balance *balance) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_start(&balance->axes[i]);
        balance->probe_duty[i] = FIRST_PROBE_DUTY;
    }
    if (balance->learner.kind->start_episode != NULL) {
        balance->learner.kind->start_episode(&balance->learner);
    }
    unicycle_sample_gate_start(&balance->gate);
    balance->hold_detector = (unicycle_hold_detector){0};
    unicycle_learning_supervisor_start_episode(&balance->supervisor);
}

static void follow(unicycle_balance *balance, unicycle_advice advice, unicycle_policy *policy,
                   unicycle_state *state) {
    if (advice != UNICYCLE_CARRY_ON) {
        balance->learner.kind->restart(&balance->learner, balance->axes, policy);
        state->counters.policy_reverts += advice == UNICYCLE_REVERTED;
    }
}

void unicycle_balance_end_episode(unicycle_balance *balance, unicycle_settings *settings,
                                  unicycle_state *state) {
    unicycle_policy *policy = &settings->policy;
    if (state->disarm_reason == UNICYCLE_DISARM_FALL && settings->tuning.learn) {
        follow(balance, unicycle_learning_supervisor_after_fall(&balance->supervisor, policy),
               policy, state);
    } else if (state->disarm_reason == UNICYCLE_DISARM_HELD) {
        follow(balance, unicycle_learning_supervisor_after_hold(&balance->supervisor, policy),
               policy, state);
    }
}

/* Steering shakes the robot too hard for a linear fit, and needs all of the motors' torque. Driving
 * does work that the change detector would take for friction. */
static unicycle_task choose_task(const unicycle_balance *balance, const unicycle_settings *settings,
                                 const unicycle_state *state) {
    if (!settings->tuning.learn || state->motion == UNICYCLE_MOTION_TURNING) {
        return UNICYCLE_TASK_NONE;
    }
    if (balance->supervisor.lesson_left_s > 0.0f) {
        return UNICYCLE_TASK_LEARN;
    }
    return state->motion == UNICYCLE_MOTION_DRIVING ? UNICYCLE_TASK_NONE
                                                    : UNICYCLE_TASK_DETECT_CHANGE;
}

static void run_learner(unicycle_balance *balance, unicycle_task task, bool usable,
                        unicycle_policy *policy, unicycle_state *state) {
    unicycle_learning_step step = {
        .task = task, .usable = usable, .careful = balance->supervisor.has_good};
    balance->learner.kind->step(&balance->learner, balance->axes, policy, &state->estimate, &step);
    if (task == UNICYCLE_TASK_LEARN) {
        state->counters.samples_left_out += !step.usable;
        state->progress.ticks_since_update++;
        state->progress.change = step.change;
    }
    if (step.updated != 0) {
        unicycle_learning_supervisor_note_update(&balance->supervisor, step.updated);
        state->progress.policy_updates++;
        state->progress.ticks_since_update = 0;
    }
    if (step.robot_changed) {
        unicycle_learning_supervisor_note_change(&balance->supervisor);
    }
}

void unicycle_balance_rest(unicycle_balance *balance, unicycle_settings *settings,
                           unicycle_state *state) {
    if (state->disarm_reason == UNICYCLE_DISARM_FALL && settings->tuning.learn &&
        balance->supervisor.lesson_left_s > 0.0f) {
        run_learner(balance, UNICYCLE_TASK_REVIEW, false, &settings->policy, state);
    }
}

/* No free robot leans away from its balance point for long, so that point is its mean angle. */
static void trim(const unicycle_axis_control *axis, unicycle_axis_policy *policy, bool blocked) {
    if (axis->has_gain && !axis->saturated && !blocked) {
        const float lean_rad = axis->seen.state[UNICYCLE_ANGLE] - policy->balance_rad;
        const float step =
            axis->period_s / UNICYCLE_TRIM_TIME_S * unicycle_limit(lean_rad, MAX_TRIM_STEP_RAD);
        policy->balance_rad = unicycle_limit(policy->balance_rad + step, MAX_BALANCE_RAD);
    }
}

/* The squared scaled distance from the reference. */
static float cost_of(const unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                     const unicycle_reference *reference) {
    const float *seen = axis->seen.state;
    const float *wanted = reference->state;
    const float angle = (seen[UNICYCLE_ANGLE] - policy->balance_rad) / UNICYCLE_ANGLE_UNIT_RAD;
    const float rate = seen[UNICYCLE_RATE] / UNICYCLE_RATE_UNIT_RADPS;
    const float speed =
        (seen[UNICYCLE_SPEED] - wanted[UNICYCLE_SPEED]) * axis->scales[UNICYCLE_SPEED];
    return angle * angle + rate * rate + speed * speed;
}

/* The same duty barely stirs one robot and throws another, so the probe aims at a rate. Feedback
 * turns a duty into one. Until there is feedback, the probe grows and shrinks with the answer. */
static float size_probe(float duty, const unicycle_axis_control *axis,
                        const unicycle_axis_policy *policy) {
    if (policy->gain[UNICYCLE_RATE] != 0.0f) {
        return PROBE_RATE_RADPS * fabsf(policy->gain[UNICYCLE_RATE]) + fabsf(policy->friction_duty);
    }
    const float growth = axis->period_s / PROBE_GROWTH_S;
    if (fabsf(axis->seen.state[UNICYCLE_RATE]) < BLIND_PROBE_RATE_RADPS) {
        return duty * (1.0f + growth);
    }
    return unicycle_max(duty * (1.0f - growth), FIRST_PROBE_DUTY);
}

static void command_motors(unicycle_balance *balance, const unicycle_settings *settings,
                           const unicycle_reference references[UNICYCLE_AXES], bool probing,
                           unicycle_state *state) {
    const unicycle_tuning *tuning = &settings->tuning;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        balance->probe_duty[i] = unicycle_min(
            size_probe(balance->probe_duty[i], &balance->axes[i], &settings->policy.axes[i]),
            tuning->probe_duty);
        const float strength =
            probing ? unicycle_learning_supervisor_probe(&balance->supervisor, i) : 0.0f;
        state->progress.probe_duty[i] =
            unicycle_min(strength * balance->probe_duty[i], tuning->probe_duty);
    }
    float wanted[UNICYCLE_AXES];
    balance->learner.kind->act(&balance->learner, balance->axes, &settings->policy, references,
                               state->progress.probe_duty, wanted);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const float torque_limit = probing ? tuning->learning_duty_limit[i] : NO_TORQUE_LIMIT;
        state->duty[i] =
            unicycle_axis_drive(&balance->axes[i], wanted[i], torque_limit, tuning->duty_limit[i]);
    }
}

bool unicycle_balance_step(unicycle_balance *balance, unicycle_settings *settings,
                           const unicycle_reference references[UNICYCLE_AXES], bool suspect,
                           unicycle_state *state) {
    unicycle_policy *policy = &settings->policy;
    const float period_s = balance->axes[0].period_s;
    float cost = 0.0f;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_observe(&balance->axes[i], &policy->axes[i], &state->estimate, i);
        trim(&balance->axes[i], &policy->axes[i], references[i].blocked);
        cost += cost_of(&balance->axes[i], &policy->axes[i], &references[i]);
    }

    const bool usable =
        unicycle_sample_gate_passes(&balance->gate, &state->estimate, suspect, period_s);
    const unicycle_task task = choose_task(balance, settings, state);
    const unicycle_advice advice =
        task == UNICYCLE_TASK_NONE ? UNICYCLE_CARRY_ON
                                   : unicycle_learning_supervisor_tick(&balance->supervisor, policy,
                                                                       period_s, cost, usable);
    follow(balance, advice, policy, state);
    /* A restart is work enough for one tick, and a fading probe would only bias the fit. */
    const bool pause =
        advice != UNICYCLE_CARRY_ON || unicycle_learning_supervisor_is_fading(&balance->supervisor);
    run_learner(balance, pause ? UNICYCLE_TASK_NONE : task, usable, policy, state);

    command_motors(balance, settings, references, task == UNICYCLE_TASK_LEARN, state);
    return !unicycle_hold_detector_step(&balance->hold_detector, balance->axes, &state->estimate);
}
