/* Follows a run of `unicycle sim`: passes commands on, writes the log and tells what happens. */
#ifndef TOOLS_UNICYCLE_SIM_RUN_OBSERVER_H
#define TOOLS_UNICYCLE_SIM_RUN_OBSERVER_H

#include "common/progress.h"
#include "run/probing.h"
#include "sim/request.h"
#include "simulation.h"

enum {
    DISARM_REASONS = UNICYCLE_DISARM_ROLLING_MOTOR_REVERSED + 1
};

typedef struct run_observer {
    /* For the result. */
    unicycle_state state;             /* of the latest tick on record */
    unsigned disarms[DISARM_REASONS]; /* those that were not falls, by the controller's reason */
    probing_record probing;
    double probing_faded_s; /* NaN while it probes, or if it never did */
    uint32_t blockers;      /* at the latest press of the button */

    const sim_request *request;
    unicycle_simulation *simulation;
    FILE *log;
    progress_bar bar;
    bool typed; /* a --console line has gone in, so replies are wanted */
    bool riding_out_push;
    double push_s;
    double push_tilt_rad; /* the largest since */
} run_observer;

/* Becomes the rig's observer, so it stays in place for the run. `log` may be null. */
void run_observer_start(run_observer *observer, const sim_request *request,
                        unicycle_simulation *simulation, FILE *log);

void run_observer_end(run_observer *observer);

#endif
