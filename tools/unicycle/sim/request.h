/* What `unicycle sim` is asked to do. */
#ifndef TOOLS_UNICYCLE_SIM_REQUEST_H
#define TOOLS_UNICYCLE_SIM_REQUEST_H

#include "rig.h"
#include "sim/learner_options.h"

/* A path is null if it was not given. */
typedef struct sim_request {
    const char *robot_path;
    const char *design_path;
    const char *load_path;
    const char *save_path;
    const char *log_path;
    const char *report_path;
    bool from_zero;
    bool has_learn;
    bool learn;
    bool json;
    learner_choice learner;
    unicycle_rig_options rig;
    unicycle_plan plan;
} sim_request;

extern const char sim_usage[];

/* A failure is bad usage. */
bool sim_request_parse(int argc, char **argv, sim_request *request, unicycle_error *error);

#endif
