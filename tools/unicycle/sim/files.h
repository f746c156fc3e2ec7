/* The files that `unicycle sim` writes. */
#ifndef TOOLS_UNICYCLE_SIM_FILES_H
#define TOOLS_UNICYCLE_SIM_FILES_H

#include "report/run_report.h"
#include "sim/request.h"
#include "simulation.h"
#include "support/output_file.h"

/* A file that was not asked for has no stream. */
typedef struct sim_files {
    unicycle_output_file settings;
    unicycle_output_file log;
    run_report report;
} sim_files;

/* Opens them all before the run, so that a bad path costs no time. `files` starts from zeros. */
bool sim_files_open(sim_files *files, const sim_request *request, unicycle_error *error);

/* Completes each file and puts it in place. A failure of one does not cost the others. */
bool sim_files_commit(sim_files *files, unicycle_simulation *simulation, unicycle_error *error);

/* Removes whatever was not committed. */
void sim_files_close(sim_files *files);

#endif
