#include "learner.h"

#include "critic.h"

static bool is_published(const unicycle_learner *learner) {
    return learner->layout == UNICYCLE_LAYOUT_PUBLISHED;
}

void unicycle_learner_init(unicycle_learner *learner,
                           const unicycle_axis_control axes[UNICYCLE_AXES],
                           const unicycle_config *config, float *storage) {
    learner->layout = config->layout;
    if (is_published(learner)) {
        unicycle_published_init(&learner->published, config->period_s, config->critic, config->seed,
                                storage);
        return;
    }
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_learner_init(
            &learner->axes[i], &axes[i], config->critic, 2U * config->seed + (uint32_t)i,
            storage + i * (size_t)UNICYCLE_AXIS_LEARNER_FLOATS(config->critic));
    }
}

/* A wheel that speeds up forwards pushes the body backwards, so any gain that stands the robot up
 * shows which way its motor turns. */
static void find_polarities(const unicycle_learner *learner,
                            unicycle_axis_control axes[UNICYCLE_AXES],
                            const unicycle_policy *policy) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const float gain = is_published(learner) ? unicycle_published_rate_gain(policy, i)
                                                 : policy->axes[i].gain[UNICYCLE_RATE];
        axes[i].polarity = (float)((gain < 0.0f) - (gain > 0.0f));
    }
}

void unicycle_learner_restart(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                              unicycle_policy *policy) {
    if (is_published(learner)) {
        unicycle_published_restart(&learner->published, axes, policy);
    }
    find_polarities(learner, axes, policy);
    for (size_t i = 0; i < UNICYCLE_AXES && !is_published(learner); i++) {
        unicycle_axis_learner_restart(&learner->axes[i], &axes[i], &policy->axes[i]);
    }
}

unsigned unicycle_learner_plan(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                               unicycle_policy *policy, float doubt) {
    const size_t i = learner->turn = UNICYCLE_AXES - 1 - learner->turn;
    const bool changed =
        is_published(learner)
            ? unicycle_published_plan(&learner->published, policy)
            : unicycle_axis_learner_plan(&learner->axes[i], &axes[i], &policy->axes[i], doubt);
    if (!changed) {
        return 0;
    }
    find_polarities(learner, axes, policy);
    return is_published(learner) ? UNICYCLE_BOTH_AXES : 1U << i;
}

void unicycle_learner_probe(unicycle_learner *learner, float signs[UNICYCLE_AXES]) {
    if (is_published(learner)) {
        const float *both = unicycle_qlearn_probe(&learner->published.qlearn);
        signs[UNICYCLE_ROLL] = both[UNICYCLE_ROLL];
        signs[UNICYCLE_PITCH] = both[UNICYCLE_PITCH];
        return;
    }
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        signs[i] = *unicycle_qlearn_probe(&learner->axes[i].qlearn);
    }
}

float unicycle_learner_change(const unicycle_learner *learner) {
    if (is_published(learner)) {
        return learner->published.qlearn.change;
    }
    return learner->axes[UNICYCLE_ROLL].qlearn.change + learner->axes[UNICYCLE_PITCH].qlearn.change;
}

void unicycle_learner_covariance(const unicycle_learner *learner,
                                 float diagonal[UNICYCLE_COVARIANCE_COUNT]) {
    const size_t each = UNICYCLE_COVARIANCE_COUNT / UNICYCLE_AXES;
    for (size_t i = 0; i < UNICYCLE_COVARIANCE_COUNT; i++) {
        diagonal[i] = is_published(learner)
                          ? unicycle_rls_variance(&learner->published.qlearn.fit, i)
                          : unicycle_rls_variance(&learner->axes[i / each].qlearn.fit, i % each);
    }
}
