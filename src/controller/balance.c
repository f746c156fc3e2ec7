#include "balance.h"

#include "../config/scaling.h"
#include "../control/control_tuning.h"
#include "../control/drive.h"
#include "../learning/learning_tuning.h"

/* Braking a wheel at its no-load speed gives twice the stall torque. */
#define NO_TORQUE_LIMIT 2.0f

void unicycle_balance_init(unicycle_balance *balance, const unicycle_config *config,
                           float *storage) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_init(&balance->axes[i], config, i);
    }
    balance->stride_ticks = 1U + (unsigned)(STRIDE_S / config->period_s);
    balance->stride_s = (float)balance->stride_ticks * config->period_s;
    unicycle_learner_init(&balance->learner, config, storage);
}

static void forget_data(unicycle_balance *balance, unicycle_policy *policy) {
    balance->learner.kind->restart(&balance->learner, balance->axes, policy);
    balance->replanner.horizon_s = 0.0f;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_change_detector_restart(&balance->change_detectors[i]);
    }
}

void unicycle_balance_restart(unicycle_balance *balance, unicycle_policy *policy) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        balance->axes[i].polarity_evidence = 0.0f; /* the wiring may have changed */
        balance->probes[i].full_duty = 0.0f;
    }
    forget_data(balance, policy);
    unicycle_learning_supervisor_restart(&balance->supervisor, policy,
                                         balance->axes[UNICYCLE_ROLL].has_gain &&
                                             balance->axes[UNICYCLE_PITCH].has_gain);
}

void unicycle_balance_start_episode(unicycle_balance *balance) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_start(&balance->axes[i]);
        balance->probes[i] = (unicycle_probe){.full_duty = balance->probes[i].full_duty};
        balance->balance_points[i] = (unicycle_balance_point){0};
        balance->oscillation_detectors[i] = (unicycle_oscillation_detector){0};
    }
    if (balance->learner.kind->start_episode != NULL) {
        balance->learner.kind->start_episode(&balance->learner);
    }
    balance->tick_of_stride = 0;
    unicycle_sample_gate_start(&balance->gate);
    balance->hold_detector = (unicycle_hold_detector){0};
    unicycle_learning_supervisor_start_episode(&balance->supervisor);
}

static void follow(unicycle_balance *balance, unicycle_advice advice, unicycle_policy *policy,
                   unicycle_state *state) {
    if (advice != UNICYCLE_CARRY_ON) {
        forget_data(balance, policy);
        state->counters.policy_reverts += advice == UNICYCLE_REVERTED;
    }
}

void unicycle_balance_end_episode(unicycle_balance *balance, unicycle_settings *settings,
                                  unicycle_state *state) {
    unicycle_policy *policy = &settings->policy;
    if (state->disarm_reason == UNICYCLE_DISARM_FALL && settings->tuning.learn) {
        follow(balance, unicycle_learning_supervisor_after_fall(&balance->supervisor, policy),
               policy, state);
    } else if (state->disarm_reason == UNICYCLE_DISARM_HELD ||
               state->disarm_reason == UNICYCLE_DISARM_REACTION_ENCODER_DEAD ||
               state->disarm_reason == UNICYCLE_DISARM_ROLLING_ENCODER_DEAD) {
        follow(balance, unicycle_learning_supervisor_after_hold(&balance->supervisor, policy),
               policy, state);
    }
}

static void run_learner(unicycle_balance *balance, unicycle_task task, bool usable,
                        unicycle_policy *policy, unicycle_state *state) {
    unicycle_learning_step step = {
        .task = task,
        .usable = usable,
        .careful = unicycle_learning_supervisor_is_careful(&balance->supervisor)};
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
}

/* Returns whether it had work to do, which then takes the place of the learner's. */
static bool replan(unicycle_balance *balance, unicycle_settings *settings) {
    const bool has_work = unicycle_replanner_has_work(settings);
    if (has_work) {
        unicycle_replanner_step(&balance->replanner, balance->axes, settings);
    }
    return has_work;
}

void unicycle_balance_rest(unicycle_balance *balance, unicycle_settings *settings,
                           unicycle_state *state) {
    if (!replan(balance, settings) && state->disarm_reason == UNICYCLE_DISARM_FALL &&
        settings->tuning.learn && balance->supervisor.lesson_left_s > 0.0f) {
        run_learner(balance, UNICYCLE_TASK_REVIEW, false, &settings->policy, state);
    }
}

static void trim_balance_points(unicycle_balance *balance, unicycle_policy *policy,
                                const unicycle_reference references[UNICYCLE_AXES],
                                const unicycle_state *state) {
    const bool left_alone = balance->gate.let_go && state->motion == UNICYCLE_MOTION_HOLDING;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_balance_point *point = &balance->balance_points[i];
        if (balance->axes[i].has_gain && !references[i].banked) {
            unicycle_balance_point_step(point, &balance->axes[i], balance->stride_s, left_alone,
                                        &policy->axes[i]);
        } else {
            point->has_before = false;
        }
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

/* Between lessons. Driving does work that the change detector would take for friction. */
static void detect_change(unicycle_balance *balance, const unicycle_policy *policy,
                          const unicycle_state *state) {
    for (size_t i = 0; state->motion != UNICYCLE_MOTION_DRIVING && i < UNICYCLE_AXES; i++) {
        if (unicycle_has_dynamics(&policy->axes[i]) &&
            unicycle_change_detector_step(&balance->change_detectors[i], &balance->axes[i],
                                          &policy->axes[i])) {
            unicycle_learning_supervisor_note_change(&balance->supervisor);
        }
    }
}

/* Runs the supervisor and sizes the probe. Returns whether the learner has been restarted. */
static bool plan_stride(unicycle_balance *balance, unicycle_settings *settings,
                        const unicycle_reference references[UNICYCLE_AXES], bool usable,
                        unicycle_state *state) {
    unicycle_learning_supervisor *supervisor = &balance->supervisor;
    unicycle_axis_policy *policies = settings->policy.axes;
    const float stride_s = balance->stride_s;
    float cost = 0.0f;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        cost += cost_of(&balance->axes[i], &policies[i], &references[i]);
    }
    const unicycle_advice advice =
        unicycle_learning_supervisor_step(supervisor, &settings->policy, stride_s, cost, usable);
    follow(balance, advice, &settings->policy, state);
    for (size_t i = 0; supervisor->lesson_left_s > 0.0f && i < UNICYCLE_AXES; i++) {
        unicycle_probe_plan(&balance->probes[i], &balance->axes[i], &policies[i],
                            unicycle_learning_supervisor_probe(supervisor),
                            settings->tuning.probe_duty, stride_s);
        /* What the lesson mends may be what made the axis shake. */
        policies[i].back_off = unicycle_max(policies[i].back_off - stride_s / LESSON_S, 0.0f);
    }
    return advice != UNICYCLE_CARRY_ON;
}

/* Returns the learner's task. */
static unicycle_task supervise_learning(unicycle_balance *balance, unicycle_settings *settings,
                                        const unicycle_reference references[UNICYCLE_AXES],
                                        bool usable, unicycle_state *state) {
    const bool restarted =
        balance->tick_of_stride == 0 && plan_stride(balance, settings, references, usable, state);
    if (balance->supervisor.lesson_left_s == 0.0f) {
        if (usable) {
            detect_change(balance, &settings->policy, state);
        }
        return UNICYCLE_TASK_NONE;
    }
    /* A restart is work enough for one tick, and a fading probe would only bias the fit. */
    return restarted || unicycle_learning_supervisor_is_fading(&balance->supervisor)
               ? UNICYCLE_TASK_NONE
               : UNICYCLE_TASK_LEARN;
}

static void probe(const unicycle_balance *balance, unicycle_reference references[UNICYCLE_AXES],
                  unicycle_state *state) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        state->progress.probe_duty[i] = balance->probes[i].duty;
        references[i].state[UNICYCLE_SPEED] += balance->probes[i].sweep_radps;
        references[i].duty += balance->probes[i].sweep_duty;
    }
}

static void command_motors(unicycle_balance *balance, unicycle_settings *settings,
                           const unicycle_reference references[UNICYCLE_AXES], bool probing,
                           unicycle_state *state) {
    const unicycle_tuning *tuning = &settings->tuning;
    const float *probe_duty = state->progress.probe_duty;
    float wanted[UNICYCLE_AXES];
    balance->learner.kind->act(&balance->learner, balance->axes, &settings->policy, references,
                               probe_duty, wanted);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_control *axis = &balance->axes[i];
        unicycle_axis_policy *policy = &settings->policy.axes[i];
        const float torque_limit = probing ? tuning->learning_duty_limit[i] : NO_TORQUE_LIMIT;
        state->duty[i] =
            unicycle_drive_apply(axis, policy, wanted[i], torque_limit, tuning->duty_limit[i]);
        if (!references[UNICYCLE_ROLL].rocking) {
            state->counters.oscillations += unicycle_oscillation_detector_step(
                &balance->oscillation_detectors[i], axis, probe_duty[i], policy);
        }
    }
}

bool unicycle_balance_step(unicycle_balance *balance, unicycle_settings *settings,
                           unicycle_reference references[UNICYCLE_AXES], bool suspect,
                           unicycle_state *state) {
    unicycle_policy *policy = &settings->policy;
    const bool usable = unicycle_sample_gate_passes(&balance->gate, &state->estimate, suspect,
                                                    balance->axes[0].period_s);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_observe(&balance->axes[i], &policy->axes[i], &state->estimate, i);
        state->progress.probe_duty[i] = 0.0f;
    }
    if (balance->tick_of_stride == 0) {
        trim_balance_points(balance, policy, references, state);
    }

    /* Steering shakes the robot too hard for a linear fit, and needs all of the motors' torque.
     * An obstacle is no part of the robot. */
    const bool learning = !replan(balance, settings) && settings->tuning.learn &&
                          !references[UNICYCLE_ROLL].rocking &&
                          state->motion != UNICYCLE_MOTION_BLOCKED;
    const unicycle_task task =
        learning ? supervise_learning(balance, settings, references, usable, state)
                 : UNICYCLE_TASK_NONE;
    if (task != UNICYCLE_TASK_NONE || balance->learner.kind->steps_when_idle) {
        run_learner(balance, task, usable, policy, state);
    }
    const bool probing = learning && balance->supervisor.lesson_left_s > 0.0f;
    if (probing) {
        probe(balance, references, state);
    }
    command_motors(balance, settings, references, probing, state);
    balance->tick_of_stride = (balance->tick_of_stride + 1) % balance->stride_ticks;
    return !unicycle_hold_detector_step(&balance->hold_detector, balance->axes, &state->estimate);
}
