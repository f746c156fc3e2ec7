#include "campaign/trial.h"

#include "campaign/random_parts.h"
#include "run/probing.h"
#include "simulation.h"

#include <math.h>

#define LEARNING_S 30.0
#define PARTS_S 50.0
#define CHANGE_AT_S 20.0
#define RELEARNING_S 20.0
#define WRONG_MASS_FACTOR 1.5
#define WRONG_TORQUE_FACTOR 0.7

#define PUSH_TEST_S 12.0
#define PUSH_RADPS 0.15
enum {
    PUSHES = 6 /* at 1 s, 3 s and so on */
};

/* What is left of a simulation once it is closed. */
typedef struct outcome {
    unicycle_score score;
    probing_record probing;
    unsigned falls;
    bool finished;
    unicycle_settings settings;
    unicycle_robot robot; /* as its faults have left it */
} outcome;

typedef struct probing_observer {
    const unicycle_simulation *simulation;
    probing_record record;
} probing_observer;

static void note_probing(void *context, unicycle_news news) {
    probing_observer *observer = context;
    probing_note(&observer->record, &observer->simulation->rig.scenario, news,
                 unicycle_controller_state(observer->simulation->controller));
}

static bool simulate(const unicycle_robot *robot, const unicycle_config *config,
                     const unicycle_plan *plan, outcome *out, unicycle_error *error) {
    unicycle_simulation simulation;
    if (!unicycle_simulation_open(&simulation, robot, config, plan, &(unicycle_rig_options){0},
                                  error)) {
        return false;
    }
    probing_observer observer = {.simulation = &simulation};
    simulation.rig.observer = (unicycle_observer){.context = &observer, .tick = note_probing};
    unicycle_simulation_run(&simulation);
    const unicycle_scenario *scenario = &simulation.rig.scenario;
    *out = (outcome){.score = scenario->score,
                     .probing = observer.record,
                     .falls = scenario->score.falls + scenario->score.other_disarms,
                     .finished = scenario->phase == UNICYCLE_PHASE_FINISHED,
                     .settings = *unicycle_controller_settings(simulation.controller),
                     .robot = *unicycle_world_robot(simulation.rig.world)};
    unicycle_simulation_close(&simulation);
    return true;
}

static unicycle_plan plan_for(const trial_setup *setup, double seconds) {
    unicycle_plan plan = unicycle_plan_default();
    plan.seconds = seconds;
    plan.seed = setup->seed;
    plan.physics = setup->physics;
    return plan;
}

/* An episode limit would disarm a robot that stands. */
static void adapt_config(const trial_setup *setup, bool learn, unicycle_config *config) {
    config->seed = setup->seed;
    config->settings.tuning.learn = learn;
    config->settings.tuning.episode_limit_s = 0.0f;
}

static bool push_test(const trial_setup *setup, unicycle_config *config, outcome *out,
                      unicycle_error *error) {
    unicycle_plan plan = plan_for(setup, PUSH_TEST_S);
    for (plan.event_count = 0; plan.event_count < PUSHES; plan.event_count++) {
        const double rate_radps = plan.event_count % 2 == 0 ? PUSH_RADPS : -PUSH_RADPS;
        plan.events[plan.event_count] =
            (unicycle_event){.time_s = 1.0 + 2.0 * (double)plan.event_count,
                             .kind = UNICYCLE_EVENT_PUSH,
                             .values = {rate_radps, rate_radps}};
    }
    adapt_config(setup, false, config);
    return simulate(setup->robot, config, &plan, out, error);
}

bool trial_design_score(const trial_setup *setup, const unicycle_robot *assumed, double *score,
                        unicycle_error *error) {
    const unicycle_config usual = unicycle_config_default();
    unicycle_config config;
    unicycle_error no_design;
    *score = NAN;
    if (!unicycle_robot_designed_config(assumed, &config, &no_design)) {
        return true;
    }
    config.layout = usual.layout;
    config.critic = usual.critic;
    outcome out;
    if (!push_test(setup, &config, &out, error)) {
        return false;
    }
    if (out.finished && out.falls == 0) {
        *score = out.score.cost;
    }
    return true;
}

static bool starting_config(const trial_setup *setup, unicycle_config *config,
                            unicycle_error *error) {
    unicycle_robot assumed = *setup->robot;
    if (setup->kind == TRIAL_WRONG_DESIGN) {
        assumed.chassis_mass_kg *= WRONG_MASS_FACTOR;
        assumed.wheels[UNICYCLE_REACTION].stall_torque_nm *= WRONG_TORQUE_FACTOR;
        assumed.wheels[UNICYCLE_ROLLING].stall_torque_nm *= WRONG_TORQUE_FACTOR;
    }
    if (setup->from_zero) {
        *config = unicycle_robot_config(&assumed);
    } else if (!unicycle_robot_designed_config(&assumed, config, error)) {
        return false;
    }
    learner_choice_apply(&setup->learner, config);
    adapt_config(setup, true, config);
    return true;
}

static unicycle_plan learning_plan(const trial_setup *setup) {
    if (setup->kind != TRIAL_MASS && setup->kind != TRIAL_SAG) {
        return plan_for(setup, setup->kind == TRIAL_PARTS ? PARTS_S : LEARNING_S);
    }
    unicycle_plan plan = plan_for(setup, CHANGE_AT_S + RELEARNING_S);
    plan.events[plan.event_count++] =
        (unicycle_event){.time_s = CHANGE_AT_S,
                         .kind = UNICYCLE_EVENT_FAULT,
                         .text = setup->kind == TRIAL_MASS ? "mass=30" : "sag=25"};
    return plan;
}

bool trial_run(const trial_setup *setup, trial_result *result, unicycle_error *error) {
    const unicycle_plan plan = learning_plan(setup);
    unicycle_config config;
    const bool draws = setup->kind == TRIAL_PARTS;
    const unicycle_robot robot =
        draws ? random_parts_draw(setup->robot, setup->seed) : *setup->robot;
    outcome learned;
    if (!starting_config(setup, &config, error) ||
        !simulate(&robot, &config, &plan, &learned, error)) {
        return false;
    }
    trial_setup afterwards = *setup;
    afterwards.robot = &learned.robot;
    config.settings = learned.settings; /* as `sim --save` and `--load` would carry them over */
    outcome pushed;
    double design_score = NAN;
    if (!push_test(&afterwards, &config, &pushed, error) ||
        !trial_design_score(&afterwards, draws ? setup->robot : &learned.robot, &design_score,
                            error)) {
        return false;
    }
    const double push_score = learned.finished && pushed.finished ? pushed.score.cost : HUGE_VAL;
    *result = (trial_result){.falls = learned.falls,
                             .last_fall_s = learned.score.last_disarm_s,
                             .late_tilt_rms_deg = unicycle_tilt_rms_deg(&learned.score.late_tilt),
                             .sway_deg = unicycle_sway_deg(&learned.score.late_tilt),
                             .probing_share = probing_share(&learned.probing, &learned.score),
                             .last_probe_s = learned.probing.latest_s,
                             .lessons = learned.probing.lessons,
                             .push_falls = pushed.falls,
                             .push_score = push_score,
                             .design_score = design_score,
                             .cost_ratio = push_score / design_score};
    return true;
}
