/* One run of a campaign: the controller learns, and its policy is then scored under pushes. */
#ifndef TOOLS_UNICYCLE_CAMPAIGN_TRIAL_H
#define TOOLS_UNICYCLE_CAMPAIGN_TRIAL_H

#include "learner_options.h"
#include "world/world.h"

typedef enum trial_kind {
    TRIAL_ZERO,         /* 30 s on the robot as it is */
    TRIAL_WRONG_DESIGN, /* 30 s from a design with 50% more chassis mass and 30% less torque */
    TRIAL_MASS,         /* 40 s from the design; the chassis gains 30% mass at 20 s */
    TRIAL_SAG,          /* the same, but the supply sags by 25% */
    TRIAL_PARTS         /* 50 s on real parts that each seed draws */
} trial_kind;

typedef struct trial_setup {
    trial_kind kind;
    bool from_zero;
    learner_choice learner;
    const unicycle_robot *robot;
    unicycle_physics_kind physics;
    uint32_t seed;
} trial_setup;

/* Nothing in a trial calls for disarming, so every disarm counts as a fall. */
typedef struct trial_result {
    unsigned falls; /* while learning */
    double last_fall_s;
    double late_tilt_rms_deg;
    double sway_deg;
    double probing_share;
    double last_probe_s;
    unsigned lessons;
    unsigned push_falls; /* of the learned policy, under the pushes */
    double push_score;   /* infinite if the robot would not arm */
    double design_score; /* NaN if the design itself fell */
    double cost_ratio;
} trial_result;

bool trial_run(const trial_setup *setup, trial_result *result, unicycle_error *error);

/* The push score of the design for `assumed` on the setup's robot, in the default layout. NaN if
 * there is no such design, or if it falls. */
bool trial_design_score(const trial_setup *setup, const unicycle_robot *assumed, double *score,
                        unicycle_error *error);

#endif
