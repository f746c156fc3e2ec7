#include "campaign/table.h"

#include <math.h>
#include <stdlib.h>

typedef double measure(const trial_result *result);

static double falls_of(const trial_result *result) {
    return result->falls;
}

static double last_fall_of(const trial_result *result) {
    return result->last_fall_s;
}

static double cost_ratio_of(const trial_result *result) {
    return result->cost_ratio;
}

static double sway_of(const trial_result *result) {
    return result->sway_deg;
}

static double last_probe_of(const trial_result *result) {
    return result->last_probe_s;
}

const char *table_physics_name(unicycle_physics_kind physics) {
    return physics == UNICYCLE_PHYSICS_MUJOCO ? "mujoco" : "builtin";
}

size_t table_runs_per_row(const campaign *study) {
    return study->seeds * (study->random ? study->robot_count : 1);
}

static int compare(const void *left, const void *right) {
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

static spread find_spread(const campaign *study, size_t first_run, measure *of, double *scratch) {
    spread found = {.median = NAN, .worst = NAN, .worst_run = campaign_setup(study, first_run)};
    size_t count = 0;
    for (size_t run = first_run; run < first_run + table_runs_per_row(study); run++) {
        const double value = of(&study->results[run]);
        if (isnan(value)) {
            continue;
        }
        if (count == 0 || value > found.worst) {
            found.worst = value;
            found.worst_run = campaign_setup(study, run);
        }
        scratch[count++] = value;
    }
    if (count > 0) {
        qsort(scratch, count, sizeof *scratch, compare);
        found.median = 0.5 * (scratch[(count - 1) / 2] + scratch[count / 2]);
    }
    return found;
}

bool table_make_row(const campaign *study, size_t first_run, table_row *row,
                    unicycle_error *error) {
    double *scratch = calloc(table_runs_per_row(study), sizeof *scratch);
    if (!scratch) {
        unicycle_fail(error, "out of memory");
        return false;
    }
    const trial_setup setup = campaign_setup(study, first_run);
    *row = (table_row){.robot = study->random ? "random" : setup.robot->name,
                       .physics = table_physics_name(setup.physics),
                       .runs = table_runs_per_row(study),
                       .falls = find_spread(study, first_run, falls_of, scratch),
                       .last_fall_s = find_spread(study, first_run, last_fall_of, scratch),
                       .sway_deg = find_spread(study, first_run, sway_of, scratch),
                       .last_probe_s = find_spread(study, first_run, last_probe_of, scratch),
                       .cost_ratio = find_spread(study, first_run, cost_ratio_of, scratch)};
    for (size_t run = first_run; run < first_run + row->runs; run++) {
        row->without_fall += study->results[run].falls == 0;
        row->still_probing += study->results[run].probing_share > 0.0;
        row->toppled += study->results[run].push_falls > 0;
        row->without_ratio += isnan(study->results[run].cost_ratio) != 0;
    }
    free(scratch);
    return true;
}
