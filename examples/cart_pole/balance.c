#include "balance.h"

#include "sensors.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unicycle/lqr.h>
#include <unicycle/qlearn.h>

#define PERIOD_S 0.01f
#define FALLEN_RAD 0.3f

enum {
    STATES = UNICYCLE_CART_POLE_STATES,
    LEARNING_STEPS = 6000,
    TRIAL_STEPS = 1000
};

/* The learner sees readings and forces, and nothing else of the plant. Its cost is |x|^2 + u^2. */
static unicycle_status practise(const unicycle_cart_pole *plant, unicycle_qlearn *learner,
                                float probe_n, unsigned *falls) {
    float state[STATES] = {0};
    float reading[STATES] = {0};
    uint32_t random = 1;
    unicycle_status status = UNICYCLE_OK;
    for (int step = 0; step < LEARNING_STEPS && status == UNICYCLE_OK; step++) {
        float before[STATES];
        float force_n = 0.0f;
        memcpy(before, reading, sizeof before);
        unicycle_qlearn_act(learner, before, probe_n, &force_n);
        status = unicycle_cart_pole_step(plant, force_n, PERIOD_S, state);
        read_sensors(state, &random, reading);
        unicycle_qlearn_observe(learner, before, &force_n, NULL, reading);

        if (fabsf(state[UNICYCLE_POLE_ANGLE]) > FALLEN_RAD) {
            ++*falls;
            unicycle_qlearn_improve(learner); /* keeps the old gain if it knows too little */
            memset(state, 0, sizeof state);
            read_sensors(state, &random, reading);
        }
    }
    return status;
}

static unicycle_status try_out(const unicycle_cart_pole *plant, unicycle_qlearn *learner) {
    float state[STATES] = {[UNICYCLE_POLE_ANGLE] = FALLEN_RAD};
    uint32_t random = 2;
    unicycle_status status = UNICYCLE_OK;
    for (int step = 0; step < TRIAL_STEPS && status == UNICYCLE_OK; step++) {
        float reading[STATES];
        float force_n = 0.0f;
        read_sensors(state, &random, reading);
        unicycle_qlearn_act(learner, reading, 0.0f, &force_n);
        status = unicycle_cart_pole_step(plant, force_n, PERIOD_S, state);
    }
    printf("  %.0f s after a lean of %.1f rad: %.3f rad, %.3f m\n", TRIAL_STEPS * PERIOD_S,
           FALLEN_RAD, state[UNICYCLE_POLE_ANGLE], state[UNICYCLE_CART_POSITION]);
    return status;
}

static void print_gain(const char *name, const float *gain) {
    printf("%-10s gain: %8.3f %8.3f %8.3f %8.3f\n", name, gain[0], gain[1], gain[2], gain[3]);
}

static unicycle_status print_riccati_gain(const unicycle_cart_pole *plant) {
    enum {
        FLOATS = UNICYCLE_LQR_FLOATS(STATES, 1)
    };
    const float state_cost[STATES * STATES] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    const float input_cost = 1.0f;
    float a[STATES * STATES] = {0};
    float b[STATES] = {0};
    float gain[STATES];
    float work[FLOATS];
    const unicycle_lqr_problem problem = {{STATES, 1, a, b}, state_cost, &input_cost};

    unicycle_status status = unicycle_cart_pole_linearise(plant, a, b);
    if (status == UNICYCLE_OK) {
        status = unicycle_linear_discretise(&problem.system, PERIOD_S, a, b, work, FLOATS);
    }
    if (status == UNICYCLE_OK) {
        status = unicycle_lqr_solve(&problem, gain, NULL, work, FLOATS);
    }
    if (status == UNICYCLE_OK) {
        print_gain("Riccati", gain);
    }
    return status;
}

static unicycle_status learn_with(const unicycle_cart_pole *plant, unicycle_critic critic,
                                  const char *name, float probe_n) {
    /* The model-free critic needs more than the other. */
    static float storage[UNICYCLE_QLEARN_FLOATS(STATES, 1, 0, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE)];
    unicycle_qlearn_config config = unicycle_qlearn_config_default();
    config.states = STATES;
    config.critic = critic;
    config.smoothing_steps = 5.0f; /* without it, the noise biases either critic */
    config.probe_hold_steps = 10;  /* so that the probe passes through that low-pass */
    config.forgetting = 0.9995f;   /* the falls, where the plant is not linear, fade from the fit */
    config.delta = 1e-10f;         /* the states stay far below 1, and their products more so */
    unicycle_qlearn learner;
    unsigned falls = 0;

    unicycle_status status =
        unicycle_qlearn_init(&learner, &config, storage, sizeof storage / sizeof *storage);
    if (status == UNICYCLE_OK) {
        status = practise(plant, &learner, probe_n, &falls);
    }
    if (status != UNICYCLE_OK) {
        return status;
    }
    print_gain(name, learner.gain);
    printf("  falls while learning: %u\n", falls);
    return try_out(plant, &learner);
}

unicycle_status learn_to_balance(const unicycle_cart_pole *plant) {
    unicycle_status status = print_riccati_gain(plant);
    if (status == UNICYCLE_OK) {
        status = learn_with(plant, UNICYCLE_CRITIC_TRANSITION, "transition", 1.0f);
    }
    if (status == UNICYCLE_OK) {
        status = learn_with(plant, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE, "model-free", 2.0f);
    }
    return status;
}
