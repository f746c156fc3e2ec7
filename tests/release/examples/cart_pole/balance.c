#include "balance.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unicycle/lqr.h>
#include <unicycle/qlearn.h>

#define PERIOD_S 0.01f
#define PROBE_N 1.0f
#define FALLEN_RAD 0.3f

enum {
    STATES = UNICYCLE_CART_POLE_STATES,
    LEARNING_STEPS = 2000,
    TRIAL_STEPS = 1000
};

/* The learner sees states and forces, and nothing else of the plant. Its cost is |x|^2 + u^2. */
static unicycle_status practise(const unicycle_cart_pole *plant, unicycle_qlearn *learner) {
    float state[STATES] = {0};
    unicycle_status status = UNICYCLE_OK;
    for (int step = 0; step < LEARNING_STEPS && status == UNICYCLE_OK; step++) {
        float before[STATES];
        float force_n = 0.0f;
        memcpy(before, state, sizeof before);
        unicycle_qlearn_act(learner, before, PROBE_N, &force_n);
        status = unicycle_cart_pole_step(plant, force_n, PERIOD_S, state);
        unicycle_qlearn_observe(learner, before, &force_n, NULL, state);

        if (fabsf(state[UNICYCLE_POLE_ANGLE]) > FALLEN_RAD) {
            printf("fell at %.2f s; standing it up again\n", (float)step * PERIOD_S);
            unicycle_qlearn_improve(learner); /* keeps the old gain if it knows too little */
            memset(state, 0, sizeof state);
        }
    }
    return status;
}

static unicycle_status try_out(const unicycle_cart_pole *plant, unicycle_qlearn *learner) {
    float state[STATES] = {[UNICYCLE_POLE_ANGLE] = FALLEN_RAD};
    unicycle_status status = UNICYCLE_OK;
    for (int step = 0; step < TRIAL_STEPS && status == UNICYCLE_OK; step++) {
        float force_n = 0.0f;
        unicycle_qlearn_act(learner, state, 0.0f, &force_n);
        status = unicycle_cart_pole_step(plant, force_n, PERIOD_S, state);
    }
    printf("%.0f s after a lean of %.1f rad: %.4f rad, %.4f m\n", TRIAL_STEPS * PERIOD_S,
           FALLEN_RAD, state[UNICYCLE_POLE_ANGLE], state[UNICYCLE_CART_POSITION]);
    return status;
}

static void print_gain(const char *name, const float *gain) {
    printf("%s gain: %8.3f %8.3f %8.3f %8.3f\n", name, gain[0], gain[1], gain[2], gain[3]);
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

unicycle_status learn_to_balance(const unicycle_cart_pole *plant) {
    static float storage[UNICYCLE_QLEARN_FLOATS(STATES, 1, 0, UNICYCLE_CRITIC_TRANSITION)];
    unicycle_qlearn_config config = unicycle_qlearn_config_default();
    config.states = STATES;
    config.forgetting = 0.995f; /* the falls, where the plant is not linear, fade from the fit */
    unicycle_qlearn learner;

    unicycle_status status =
        unicycle_qlearn_init(&learner, &config, storage, sizeof storage / sizeof *storage);
    if (status == UNICYCLE_OK) {
        status = practise(plant, &learner);
    }
    if (status == UNICYCLE_OK) {
        print_gain("learned", learner.gain);
        status = print_riccati_gain(plant);
    }
    return status == UNICYCLE_OK ? try_out(plant, &learner) : status;
}
