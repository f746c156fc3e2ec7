/* What `unicycle sim` is asked to do. */
#ifndef TOOLS_UNICYCLE_SIM_REQUEST_H
#define TOOLS_UNICYCLE_SIM_REQUEST_H

#include "learner_options.h"
#include "run/run_request.h"

typedef struct sim_request {
    run_request run;
    learner_choice learner;
} sim_request;

extern const char sim_usage[];

/* A failure is bad usage. */
bool sim_request_parse(int argc, char **argv, sim_request *request, unicycle_error *error);

#endif
