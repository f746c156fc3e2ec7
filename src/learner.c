#include "learner.h"

#include "critic.h"

static bool is_published(const unicycle_learner *learner) {
    return learner->layout == UNICYCLE_LAYOUT_PUBLISHED;
}

void unicycle_learner_init(unicycle_learner *learner, const unicycle_config *config,
                           float *storage) {
    learner->layout = config->layout;
    if (is_published(learner)) {
        unicycle_published_init(&learner->published, config, storage);
        return;
    }
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_learner_init(&learner->axes[i], config, i,
                                   storage +
                                       i * (size_t)UNICYCLE_AXIS_LEARNER_FLOATS(config->critic));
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
        axes[i].has_gain = gain != 0.0f;
        axes[i].polarity = unicycle_sign(-gain);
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

/* Both axes read the same IMUs, so the one that knows their delay better decides. Alone, a fast
 * axis can lock on to a wrong delay: that makes it ring, and the ringing fits that delay too. */
static void share_delay(unicycle_learner *learner, float period_s, unicycle_policy *policy) {
    const unicycle_axis_fit *roll = &learner->axes[UNICYCLE_ROLL].fit;
    const unicycle_axis_fit *pitch = &learner->axes[UNICYCLE_PITCH].fit;
    const float delay_s =
        roll->delay_variance < pitch->delay_variance ? roll->delay_s : pitch->delay_s;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_fit_move_delay(&learner->axes[i].fit, period_s, &policy->axes[i], delay_s);
    }
}

void unicycle_learner_step(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                           unicycle_policy *policy, const unicycle_estimate *estimate,
                           unicycle_study *study) {
    if (is_published(learner) &&
        unicycle_published_step(&learner->published, axes, policy, estimate, study)) {
        study->updated = UNICYCLE_BOTH_AXES;
    }
    for (size_t i = 0; i < UNICYCLE_AXES && !is_published(learner); i++) {
        if (unicycle_axis_learner_step(&learner->axes[i], &axes[i], &policy->axes[i], study)) {
            study->updated |= 1U << i;
        }
    }
    if (study->updated == 0) {
        return;
    }
    find_polarities(learner, axes, policy);
    if (!is_published(learner) &&
        learner->axes[0].fit.qlearn.config.critic == UNICYCLE_CRITIC_TRANSITION) {
        share_delay(learner, axes[0].period_s, policy);
    }
}

void unicycle_learner_act(unicycle_learner *learner,
                          const unicycle_axis_control axes[UNICYCLE_AXES],
                          const unicycle_policy *policy,
                          const unicycle_reference references[UNICYCLE_AXES],
                          const float probe_duty[UNICYCLE_AXES], float duty[UNICYCLE_AXES]) {
    if (is_published(learner)) {
        const float *signal = unicycle_qlearn_probe(&learner->published.qlearn);
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            duty[i] = unicycle_published_feedback(&learner->published, &axes[i], policy, i,
                                                  &references[i], probe_duty[i] * signal[i]);
        }
        return;
    }
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const float signal = *unicycle_qlearn_probe(&learner->axes[i].fit.qlearn);
        duty[i] = unicycle_axis_feedback(&axes[i], &policy->axes[i], &references[i],
                                         probe_duty[i] * signal);
    }
}

float unicycle_learner_change(const unicycle_learner *learner) {
    if (is_published(learner)) {
        return learner->published.qlearn.change;
    }
    return learner->axes[UNICYCLE_ROLL].fit.qlearn.change +
           learner->axes[UNICYCLE_PITCH].fit.qlearn.change;
}

void unicycle_learner_covariance(const unicycle_learner *learner,
                                 float diagonal[UNICYCLE_COVARIANCE_COUNT]) {
    const size_t each = UNICYCLE_COVARIANCE_COUNT / UNICYCLE_AXES;
    for (size_t i = 0; i < UNICYCLE_COVARIANCE_COUNT; i++) {
        diagonal[i] =
            is_published(learner)
                ? unicycle_rls_variance(&learner->published.qlearn.fit, i)
                : unicycle_rls_variance(&learner->axes[i / each].fit.qlearn.fit, i % each);
    }
}
