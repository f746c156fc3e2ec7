/* --layout and --critic, which `sim` and `campaign` share. */
#ifndef TOOLS_UNICYCLE_LEARNER_OPTIONS_H
#define TOOLS_UNICYCLE_LEARNER_OPTIONS_H

#include "support/options.h"

#include <unicycle/config.h>

/* All zeros leaves both to the robot file. */
typedef struct learner_choice {
    bool has_layout;
    unicycle_layout layout;
    bool has_critic;
    unicycle_critic critic;
} learner_choice;

/* The group's target is a learner_choice. */
extern const unicycle_option learner_options[];

#define LEARNER_USAGE                                                                              \
    "  --layout axes|published   the learner's states (as in the robot file)\n"                    \
    "  --critic transition|td    its critic (as in the robot file)\n"

void learner_choice_apply(const learner_choice *choice, unicycle_config *config);

#endif
