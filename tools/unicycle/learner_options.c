#include "learner_options.h"

static bool set_layout(void *field, const char *text, unicycle_error *error) {
    learner_choice *choice = field;
    const int index = unicycle_option_choice(text, "axes|published", error);
    choice->layout = index == 0 ? UNICYCLE_LAYOUT_AXES : UNICYCLE_LAYOUT_PUBLISHED;
    choice->has_layout = index >= 0;
    return choice->has_layout;
}

static bool set_critic(void *field, const char *text, unicycle_error *error) {
    learner_choice *choice = field;
    const int index = unicycle_option_choice(text, "transition|td|temporal_difference", error);
    choice->critic = index == 0 ? UNICYCLE_CRITIC_TRANSITION : UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE;
    choice->has_critic = index >= 0;
    return choice->has_critic;
}

const unicycle_option learner_options[] = {
    {"layout", set_layout, 0},
    {"critic", set_critic, 0},
    {0},
};

void learner_choice_apply(const learner_choice *choice, unicycle_config *config) {
    if (choice->has_layout) {
        config->layout = choice->layout;
    }
    if (choice->has_critic) {
        config->critic = choice->critic;
    }
}
