/* The table as Markdown. */
#include "campaign/table.h"

#include <math.h>
#include <string.h>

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
    if (study->kind == TRIAL_PARTS) {
        printf(" %zu | %.2f |", row->without_fall, row->sway_deg.median);
        print_worst(study, &row->sway_deg, 2, "");
        printf(" %zu |", row->still_probing);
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
    const bool parts = study->kind == TRIAL_PARTS;
    printf("| Robot | Physics | Runs | Falls, median | Falls, worst | Latest fall "
           "| Cost ratio, median | Cost ratio, worst |%s\n|---|---|---|---|---|---|---|---|%s\n",
           parts ? " No fall | Sway, median | Sway, worst | Still probing |" : "",
           parts ? "---|---|---|---|" : "");
    for (size_t run = 0; run < campaign_runs(study); run += table_runs_per_row(study)) {
        table_row row;
        if (!table_make_row(study, run, &row, error)) {
            return false;
        }
        print_row(study, &row);
        toppled += row.toppled;
        without_ratio += row.without_ratio;
    }
    print_notes(study, toppled, without_ratio);
    return true;
}
