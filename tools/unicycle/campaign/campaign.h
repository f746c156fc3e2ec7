/* A campaign: a trial for each physics, robot and seed. */
#ifndef TOOLS_UNICYCLE_CAMPAIGN_CAMPAIGN_H
#define TOOLS_UNICYCLE_CAMPAIGN_CAMPAIGN_H

#include "campaign/trial.h"

typedef struct campaign {
    trial_kind kind;
    bool from_zero;
    learner_choice learner;
    uint32_t first_seed;
    uint32_t seeds;
    uint32_t threads;
    size_t physics_count;
    unicycle_physics_kind physics[2];
    size_t robot_count;
    unicycle_robot *robots; /* each named after its file */
    bool random;
    size_t dropped;        /* random robots that could not be balanced */
    trial_result *results; /* one for each run */
} campaign;

size_t campaign_runs(const campaign *study);

/* The runs go through the seeds first, then the robots, then the physics. */
trial_setup campaign_setup(const campaign *study, size_t run);

/* Allocates and fills in the results. */
bool campaign_run(campaign *study, unicycle_error *error);

void campaign_free(campaign *study);

#endif
