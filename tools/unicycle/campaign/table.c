#include "campaign/table.h"

#include "common/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef double measure(const trial_result *result);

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
    size_t toppled;       /* runs whose learned policy fell under the pushes */
    size_t without_ratio; /* runs whose design did */
} table_row;

static double falls_of(const trial_result *result) {
    return result->falls;
}

static double last_fall_of(const trial_result *result) {
    return result->last_fall_s;
}

static double cost_ratio_of(const trial_result *result) {
    return result->cost_ratio;
}

static const char *physics_name(unicycle_physics_kind physics) {
    return physics == UNICYCLE_PHYSICS_MUJOCO ? "mujoco" : "builtin";
}

static size_t runs_per_row(const campaign *study) {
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
    for (size_t run = first_run; run < first_run + runs_per_row(study); run++) {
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

static bool make_row(const campaign *study, size_t first_run, table_row *row,
                     unicycle_error *error) {
    double *scratch = calloc(runs_per_row(study), sizeof *scratch);
    if (!scratch) {
        unicycle_fail(error, "out of memory");
        return false;
    }
    const trial_setup setup = campaign_setup(study, first_run);
    *row = (table_row){.robot = study->random ? "random" : setup.robot->name,
                       .physics = physics_name(setup.physics),
                       .runs = runs_per_row(study),
                       .falls = find_spread(study, first_run, falls_of, scratch),
                       .last_fall_s = find_spread(study, first_run, last_fall_of, scratch),
                       .cost_ratio = find_spread(study, first_run, cost_ratio_of, scratch)};
    for (size_t run = first_run; run < first_run + row->runs; run++) {
        row->toppled += study->results[run].push_falls > 0;
        row->without_ratio += isnan(study->results[run].cost_ratio) != 0;
    }
    free(scratch);
    return true;
}

/* A file's name stays text in Markdown. */
static void print_name(const char *name) {
    for (const char *next = name; *next; next++) {
        if (strchr("\\`*_[]<>|&~", *next)) {
            putchar('\\');
        }
        putchar((unsigned char)*next < ' ' ? ' ' : *next);
    }
}

static void print_worst(const campaign *study, const spread *of, int decimals, const char *unit) {
    printf(" %.*f%s", decimals, of->worst, unit);
    if (of->worst > 0.0) {
        fputs(" (", stdout);
        if (study->random) {
            print_name(of->worst_run.robot->name);
            fputs(", ", stdout);
        }
        printf("seed %lu)", (unsigned long)of->worst_run.seed);
    }
    fputs(" |", stdout);
}

static void print_row(const campaign *study, const table_row *row) {
    fputs("| ", stdout);
    print_name(row->robot);
    printf(" | %s | %zu | %g |", row->physics, row->runs, row->falls.median);
    print_worst(study, &row->falls, 0, "");
    if (row->falls.worst > 0.0) {
        print_worst(study, &row->last_fall_s, 1, " s");
    } else {
        fputs(" none |", stdout);
    }
    if (isnan(row->cost_ratio.median)) {
        fputs(" none | none |", stdout);
    } else {
        printf(" %.3f |", row->cost_ratio.median);
        print_worst(study, &row->cost_ratio, 3, "");
    }
    putchar('\n');
}

static void print_notes(const campaign *study, size_t toppled, size_t without_ratio) {
    if (study->random) {
        printf("\nRandom robots: %zu kept, and %zu dropped because their own design falls.\n",
               study->robot_count, study->dropped);
    }
    if (toppled > 0) {
        printf("\nRuns in which the learned policy fell under the pushes: %zu.\n", toppled);
    }
    if (without_ratio > 0) {
        printf("\nRuns without a cost ratio, because the design itself fell: %zu.\n",
               without_ratio);
    }
}

bool table_print(const campaign *study, unicycle_error *error) {
    size_t toppled = 0;
    size_t without_ratio = 0;
    puts("| Robot | Physics | Runs | Falls, median | Falls, worst | Latest fall "
         "| Cost ratio, median | Cost ratio, worst |\n|---|---|---|---|---|---|---|---|");
    for (size_t run = 0; run < campaign_runs(study); run += runs_per_row(study)) {
        table_row row;
        if (!make_row(study, run, &row, error)) {
            return false;
        }
        print_row(study, &row);
        toppled += row.toppled;
        without_ratio += row.without_ratio;
    }
    print_notes(study, toppled, without_ratio);
    return true;
}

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
    cJSON_AddNumberToObject(entry, "runs_toppled_by_pushes", (double)row->toppled);
    cJSON_AddNumberToObject(entry, "runs_without_ratio", (double)row->without_ratio);
}

static void add_run(cJSON *runs, const campaign *study, size_t run) {
    const trial_setup setup = campaign_setup(study, run);
    const trial_result *result = &study->results[run];
    cJSON *entry = add_entry(runs, setup.robot->name, physics_name(setup.physics));
    cJSON_AddNumberToObject(entry, "seed", setup.seed);
    cJSON_AddNumberToObject(entry, "falls", result->falls);
    cJSON_AddNumberToObject(entry, "last_fall_s", result->last_fall_s);
    cJSON_AddNumberToObject(entry, "late_tilt_rms_deg", result->late_tilt_rms_deg);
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
    for (size_t run = 0; run < campaign_runs(study); run += runs_per_row(study)) {
        table_row row;
        if (!make_row(study, run, &row, error)) {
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
