/* The table as JSON. */
#include "campaign/table.h"

#include "common/json.h"

static cJSON *add_entry(cJSON *array, const char *robot, const char *physics) {
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddStringToObject(entry, "robot", robot);
    cJSON_AddStringToObject(entry, "physics", physics);
    cJSON_AddItemToArray(array, entry);
    return entry;
}

static void add_spread(cJSON *entry, const char *name, const spread *of) {
    cJSON *object = cJSON_AddObjectToObject(entry, name);
    cJSON_AddNumberToObject(object, "median", of->median);
    cJSON_AddNumberToObject(object, "worst", of->worst);
    cJSON_AddStringToObject(object, "worst_robot", of->worst_run.robot->name);
    cJSON_AddNumberToObject(object, "worst_seed", of->worst_run.seed);
}

static void add_row(cJSON *rows, const table_row *row) {
    cJSON *entry = add_entry(rows, row->robot, row->physics);
    cJSON_AddNumberToObject(entry, "runs", (double)row->runs);
    add_spread(entry, "falls", &row->falls);
    add_spread(entry, "last_fall_s", &row->last_fall_s);
    add_spread(entry, "cost_ratio", &row->cost_ratio);
    add_spread(entry, "sway_deg", &row->sway_deg);
    add_spread(entry, "last_probe_s", &row->last_probe_s);
    cJSON_AddNumberToObject(entry, "runs_without_fall", (double)row->without_fall);
    cJSON_AddNumberToObject(entry, "runs_still_probing", (double)row->still_probing);
    cJSON_AddNumberToObject(entry, "runs_toppled_by_pushes", (double)row->toppled);
    cJSON_AddNumberToObject(entry, "runs_without_ratio", (double)row->without_ratio);
}

static void add_run(cJSON *runs, const campaign *study, size_t run) {
    const trial_setup setup = campaign_setup(study, run);
    const trial_result *result = &study->results[run];
    cJSON *entry = add_entry(runs, setup.robot->name, table_physics_name(setup.physics));
    cJSON_AddNumberToObject(entry, "seed", setup.seed);
    cJSON_AddNumberToObject(entry, "falls", result->falls);
    cJSON_AddNumberToObject(entry, "last_fall_s", result->last_fall_s);
    cJSON_AddNumberToObject(entry, "late_tilt_rms_deg", result->late_tilt_rms_deg);
    cJSON_AddNumberToObject(entry, "sway_deg", result->sway_deg);
    cJSON_AddNumberToObject(entry, "probing_share", result->probing_share);
    cJSON_AddNumberToObject(entry, "last_probe_s", result->last_probe_s);
    cJSON_AddNumberToObject(entry, "lessons", result->lessons);
    cJSON_AddNumberToObject(entry, "push_falls", result->push_falls);
    cJSON_AddNumberToObject(entry, "push_score", result->push_score);
    cJSON_AddNumberToObject(entry, "design_score", result->design_score);
    cJSON_AddNumberToObject(entry, "cost_ratio", result->cost_ratio);
}

bool table_print_json(const campaign *study, unicycle_error *error) {
    cJSON *json = cJSON_CreateObject();
    cJSON *rows = cJSON_AddArrayToObject(json, "table");
    cJSON *runs = cJSON_AddArrayToObject(json, "runs");
    cJSON_AddNumberToObject(json, "robots_dropped", (double)study->dropped);
    for (size_t run = 0; run < campaign_runs(study); run += table_runs_per_row(study)) {
        table_row row;
        if (!table_make_row(study, run, &row, error)) {
            cJSON_Delete(json);
            return false;
        }
        add_row(rows, &row);
    }
    for (size_t run = 0; run < campaign_runs(study); run++) {
        add_run(runs, study, run);
    }
    return json_print(json, error);
}
