/** @file
 * @brief A linear-quadratic regulator that is learned from data.
 */
#ifndef UNICYCLE_QLEARN_H
#define UNICYCLE_QLEARN_H

#ifdef __cplusplus
extern "C" {
#endif

/** How the Q-function is estimated. */
typedef enum unicycle_critic {
    UNICYCLE_CRITIC_TRANSITION,         /**< Fits the transitions, then makes Bellman backups. */
    UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE /**< Fits the Q-function itself; fully model-free. */
} unicycle_critic;

#ifdef __cplusplus
}
#endif

#endif
