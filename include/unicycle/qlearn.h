/** @file
 * @brief A linear-quadratic regulator that is learned from data.
 *
 * For n states x and m inputs u, a critic estimates the kernel S of the Q-function
 * Q(x, u) = z' S z / 2, with z = [x; u]. The actor sets the gain K = S_uu^-1 S_ux, and u = -K x.
 * Scale the states and inputs to about 1 first.
 */
#ifndef UNICYCLE_QLEARN_H
#define UNICYCLE_QLEARN_H

#include <stdbool.h>
#include <stdint.h>
#include <unicycle/rls.h>

#ifdef __cplusplus
extern "C" {
#endif

/** How the Q-function is estimated. */
typedef enum unicycle_critic {
    /** Fits the change of x to z, and makes a Bellman backup on it each step. Copes with noise. */
    UNICYCLE_CRITIC_TRANSITION,
    /**
     * Model-free: least-squares Q-iteration on the products of z, with no transition matrix. It
     * needs more data and memory, and `smoothing_steps` if the sensors are noisy.
     */
    UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE
} unicycle_critic;

/** The most that states, inputs and extras may add up to. */
#define UNICYCLE_QLEARN_MAX_SIZE 64

/** @cond PRIVATE */
#define UNICYCLE_QLEARN_PAIRS_(count) ((count) * ((count) + 1) / 2)
#define UNICYCLE_QLEARN_FIT_(parameters, outputs)                                                  \
    (UNICYCLE_RLS_COMPACT_(parameters, outputs) + (parameters) + (outputs))
#define UNICYCLE_QLEARN_FLOATS_(n, m, z, w, critic)                                                \
    ((z) * ((z) + 2) + 2 * (m) * (n) + (m) * (m) + (n) * (n) + (m) + 3 * ((w) + (n)) +             \
     ((critic) == UNICYCLE_CRITIC_TRANSITION                                                       \
          ? UNICYCLE_RLS_COMPACT_(w, n)                                                            \
          : UNICYCLE_QLEARN_FIT_(UNICYCLE_QLEARN_PAIRS_(w) + 1, UNICYCLE_QLEARN_PAIRS_(n))))
/** @endcond */

/** The floats of storage that a learner needs. */
#define UNICYCLE_QLEARN_FLOATS(states, inputs, extras, critic)                                     \
    UNICYCLE_QLEARN_FLOATS_(states, inputs, (states) + (inputs), (states) + (inputs) + (extras),   \
                            critic)

/** The size and the tuning of a learner. */
typedef struct unicycle_qlearn_config {
    size_t states; /**< n. */
    size_t inputs; /**< m. */
    /** Known disturbances, such as sign(speed) or 1, that the critic fits beside z. */
    size_t extras;
    unicycle_critic critic; /**< How the Q-function is estimated. */
    /** Temporal difference only: value iteration starts from any gain; policy iteration, which
     * changes the gain less often, from a stable one. */
    bool value_iteration;
    /** The diagonals of Q and then R: n + m positive numbers, which are copied. Null for ones. */
    const float *costs;
    float discount;   /**< gamma, above 0 and at most 1. */
    float forgetting; /**< The critic's lambda: see ::unicycle_rls_config. */
    float delta;      /**< The critic's delta: see ::unicycle_rls_config. */
    /**
     * The time constant, in steps, of a two-pole low-pass on every signal, before any products
     * are formed. A linear plant survives it exactly, and sensor noise does not. 0 for none.
     */
    float smoothing_steps;
    float settle_change;       /**< The critic has settled when its relative change is below this */
    uint32_t settle_steps;     /**< for this many steps in a row. */
    uint32_t probe_hold_steps; /**< Steps between draws of the probing signal. */
    uint32_t seed;             /**< Of the probing signal. */
} unicycle_qlearn_config;

/** A learner. Write only through `gain`. It points into its storage, so do not copy it. */
typedef struct unicycle_qlearn {
    unicycle_qlearn_config config; /**< As in force. */
    float *gain;                   /**< K, m x n, row-major. Starts at zero; write to seed it. */
    float *kernel;                 /**< S, (n + m) x (n + m). */
    unicycle_rls fit;              /**< The critic's estimator. */
    float change;                  /**< The critic's last relative change. */
    uint32_t policy_updates;       /**< j: the times that the actor has set the gain. */
    uint32_t steps_since_update;   /**< k. */
    /** Private. */
    struct {
        /** @cond PRIVATE */
        float *sample;
        float *smoothed;
        float *probe;
        float *scratch;
        float *products;
        uint32_t random;
        uint32_t probe_steps_left;
        uint32_t settled_steps;
        /** @endcond */
    } internal;
} unicycle_qlearn;

/** One state, one input, the transition critic, and tuning for a plant with little noise. */
unicycle_qlearn_config unicycle_qlearn_config_default(void);

/**
 * Starts a learner that knows nothing in @p storage, which must outlive it.
 *
 * @return UNICYCLE_ERROR_ARGUMENT for a bad @p config, or UNICYCLE_ERROR_MEMORY if @p floats is
 * below UNICYCLE_QLEARN_FLOATS().
 */
unicycle_status unicycle_qlearn_init(unicycle_qlearn *learner, const unicycle_qlearn_config *config,
                                     float *storage, size_t floats);

/** Writes u = -K x to @p input, with a random signal of at most @p probe on each element. */
void unicycle_qlearn_act(unicycle_qlearn *learner, const float *state, float probe, float *input);

/**
 * Runs the critic on one step of the plant, and the actor if the critic has settled.
 *
 * @param learner The learner.
 * @param state x before the step.
 * @param input The u that was really applied, after any limit.
 * @param extras Their values during the step; null if there are none.
 * @param next_state x after the step.
 * @return UNICYCLE_ERROR_NOT_FINITE, with nothing learned, if the sample holds NaN or infinity.
 */
unicycle_status unicycle_qlearn_observe(unicycle_qlearn *learner, const float *state,
                                        const float *input, const float *extras,
                                        const float *next_state);

/**
 * Runs the actor now, settled or not: after a fall, say.
 *
 * @return UNICYCLE_ERROR_SINGULAR, and the old gain stays, unless S is positive definite. In
 * policy iteration it must also have settled, which that of an unstable gain never does.
 */
unicycle_status unicycle_qlearn_improve(unicycle_qlearn *learner);

#ifdef __cplusplus
}
#endif

#endif
