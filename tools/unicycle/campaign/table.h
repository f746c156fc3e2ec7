/* A campaign's results, as a Markdown table or as JSON. */
#ifndef TOOLS_UNICYCLE_CAMPAIGN_TABLE_H
#define TOOLS_UNICYCLE_CAMPAIGN_TABLE_H

#include "campaign/campaign.h"

/* Of one measure over the runs of a row. NaN values are left out, and NaN results if all are. */
typedef struct spread {
    double median;
    double worst;
    trial_setup worst_run;
} spread;

typedef struct table_row {
    const char *robot;
    const char *physics;
    size_t runs;
    spread falls;
    spread last_fall_s;
    spread cost_ratio;
    spread sway_deg;
    spread last_probe_s;
    size_t without_fall;
    size_t still_probing; /* runs with a probe in their second half */
    size_t toppled;       /* runs whose learned policy fell under the pushes */
    size_t without_ratio; /* runs whose design did */
} table_row;

const char *table_physics_name(unicycle_physics_kind physics);

/* There is a row for each robot and physics, but random robots share one. */
size_t table_runs_per_row(const campaign *study);

bool table_make_row(const campaign *study, size_t first_run, table_row *row, unicycle_error *error);

bool table_print(const campaign *study, unicycle_error *error);

/* The rows, and every run. */
bool table_print_json(const campaign *study, unicycle_error *error);

#endif
