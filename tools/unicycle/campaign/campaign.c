#include "campaign/campaign.h"

#include "campaign/jobs.h"

#include <stdlib.h>

size_t campaign_runs(const campaign *study) {
    return study->physics_count * study->robot_count * study->seeds;
}

trial_setup campaign_setup(const campaign *study, size_t run) {
    const size_t series = run / study->seeds;
    return (trial_setup){.kind = study->kind,
                         .from_zero = study->from_zero,
                         .learner = study->learner,
                         .robot = &study->robots[series % study->robot_count],
                         .physics = study->physics[series / study->robot_count],
                         .seed = study->first_seed + (uint32_t)(run % study->seeds)};
}

static bool run_one(void *context, size_t run, unicycle_error *error) {
    campaign *study = context;
    const trial_setup setup = campaign_setup(study, run);
    unicycle_error cause;
    return trial_run(&setup, &study->results[run], &cause) ||
           unicycle_fail(error, "%s: %s", setup.robot->name, cause.text);
}

bool campaign_run(campaign *study, unicycle_error *error) {
    const job_list jobs = {"learning", campaign_runs(study), run_one, study};
    study->results = calloc(jobs.count, sizeof *study->results);
    return study->results ? jobs_run(&jobs, study->threads, error)
                          : unicycle_fail(error, "out of memory");
}

void campaign_free(campaign *study) {
    free(study->robots);
    free(study->results);
    study->robots = NULL;
    study->results = NULL;
}
