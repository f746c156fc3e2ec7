/* `unicycle campaign`: many seeded learning runs, and a table of how they went. */
#include "campaign/jobs.h"
#include "campaign/random_robots.h"
#include "campaign/table.h"
#include "commands.h"
#include "common/exit.h"

#include <stdlib.h>
#include <string.h>

enum {
    USUAL_SEEDS = 50,
    MAX_RANDOM_ROBOTS = 1000,
    MAX_RUNS = 100000
};

static const char usage[] =
    "usage: unicycle campaign ROBOT.ini... [options]\n\n"
    "  --seeds N                 runs for each robot and physics (50)\n"
    "  --first-seed N            the first of them (1)\n"
    "  --physics builtin|mujoco|both\n"
    "                            the engine (builtin)\n"
    "  --trial zero|wrong-design|mass|sag|parts\n"
    "                            what the learner is up against (zero)\n"
    "  --start zero|design       the first policy of the trial `parts` (zero)\n" LEARNER_USAGE
    "  --random N                run N random variants of the robots instead\n"
    "  --write-robots FOLDER     save those variants, or the drawn parts, as robot files\n"
    "  --jobs N                  threads (one for each core)\n"
    "  --json                    print the table and every run as JSON\n";

typedef struct campaign_request {
    campaign study;
    unicycle_operands paths;
    uint32_t random_robots;
    const char *robots_folder;
    bool start_given;
    bool json;
} campaign_request;

static bool set_seeds(void *field, const char *text, unicycle_error *error) {
    return unicycle_option_integer(text, 1, MAX_RUNS, field, error);
}

static bool set_first_seed(void *field, const char *text, unicycle_error *error) {
    return unicycle_option_integer(text, 0, UINT32_MAX, field, error);
}

static bool set_random(void *field, const char *text, unicycle_error *error) {
    return unicycle_option_integer(text, 1, MAX_RANDOM_ROBOTS, field, error);
}

static bool set_jobs(void *field, const char *text, unicycle_error *error) {
    return unicycle_option_integer(text, 1, MAX_THREADS, field, error);
}

static bool set_physics(void *field, const char *text, unicycle_error *error) {
    campaign *study = field;
    const int choice = unicycle_option_choice(text, "builtin|mujoco|both", error);
    study->physics[0] = choice == 1 ? UNICYCLE_PHYSICS_MUJOCO : UNICYCLE_PHYSICS_BUILTIN;
    study->physics[1] = UNICYCLE_PHYSICS_MUJOCO;
    study->physics_count = choice == 2 ? 2 : 1;
    return choice >= 0;
}

static bool set_trial(void *field, const char *text, unicycle_error *error) {
    const int choice = unicycle_option_choice(text, "zero|wrong-design|mass|sag|parts", error);
    *(trial_kind *)field = choice < 0 ? TRIAL_ZERO : (trial_kind)choice;
    return choice >= 0;
}

static bool set_start(void *field, const char *text, unicycle_error *error) {
    const int choice = unicycle_option_choice(text, "zero|design", error);
    campaign_request *request = field;
    request->start_given = true;
    request->study.from_zero = choice == 0;
    return choice >= 0;
}

static const unicycle_option campaign_options[] = {
    {"seeds", set_seeds, offsetof(campaign_request, study.seeds)},
    {"first-seed", set_first_seed, offsetof(campaign_request, study.first_seed)},
    {"physics", set_physics, offsetof(campaign_request, study)},
    {"trial", set_trial, offsetof(campaign_request, study.kind)},
    {"start", set_start, 0},
    {"random", set_random, offsetof(campaign_request, random_robots)},
    {"write-robots", unicycle_set_text, offsetof(campaign_request, robots_folder)},
    {"jobs", set_jobs, offsetof(campaign_request, study.threads)},
    {"json", unicycle_set_flag, offsetof(campaign_request, json)},
    {0},
};

static bool parse(int argc, char **argv, campaign_request *request, unicycle_error *error) {
    campaign *study = &request->study;
    const unicycle_option_group groups[] = {
        {campaign_options, request}, {learner_options, &study->learner}, {0}};
    if (!unicycle_options_parse(argc, argv, groups, &request->paths, error)) {
        return false;
    }
    const size_t robots = request->random_robots ? request->random_robots : request->paths.count;
    if (request->paths.count == 0) {
        return unicycle_fail(error, "give at least one robot file");
    }
    if (request->robots_folder && !request->random_robots && study->kind != TRIAL_PARTS) {
        return unicycle_fail(error, "--write-robots needs --random or --trial parts");
    }
    if (!request->start_given) {
        study->from_zero = study->kind == TRIAL_ZERO || study->kind == TRIAL_PARTS;
    } else if (study->kind != TRIAL_PARTS) {
        return unicycle_fail(error, "--start needs --trial parts");
    }
    if (study->seeds - 1 > UINT32_MAX - study->first_seed) {
        return unicycle_fail(error, "the last seed would be beyond %lu", (unsigned long)UINT32_MAX);
    }
    return robots * study->physics_count * study->seeds <= MAX_RUNS ||
           unicycle_fail(error, "a campaign has at most %d runs", MAX_RUNS);
}

/* Variants of a robot tend to keep its `name`, so it is the file's name that tells them apart. */
static void name_after_file(unicycle_robot *robot, const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    const size_t length = dot && dot != name ? (size_t)(dot - name) : strlen(name);
    snprintf(robot->name, sizeof robot->name, "%.*s", (int)length, name);
}

static bool read_robots(campaign *study, const unicycle_operands *paths, unicycle_error *error) {
    study->robots = calloc(paths->count, sizeof *study->robots);
    if (!study->robots) {
        return unicycle_fail(error, "out of memory");
    }
    for (size_t i = 0; i < paths->count; i++) {
        if (!unicycle_robot_read(paths->items[i], &study->robots[i], error)) {
            return false;
        }
        name_after_file(&study->robots[i], paths->items[i]);
    }
    study->robot_count = paths->count;
    return true;
}

/* A build without MuJoCo says so now, and not after the runs on the other physics. */
static bool check_physics(const campaign *study, unicycle_error *error) {
    unicycle_world *world = unicycle_world_create(
        &study->robots[0], study->physics[study->physics_count - 1], study->first_seed, error);
    if (!world) {
        return false;
    }
    unicycle_world_destroy(world);
    return true;
}

static bool conduct(campaign_request *request, unicycle_error *error) {
    campaign *study = &request->study;
    return read_robots(study, &request->paths, error) && check_physics(study, error) &&
           (!request->random_robots || random_robots_draw(study, request->random_robots, error)) &&
           (!request->robots_folder ||
            random_robots_write(study, request->robots_folder, &request->paths, error)) &&
           campaign_run(study, error) &&
           (request->json ? table_print_json(study, error) : table_print(study, error));
}

static int run(int argc, char **argv) {
    campaign_request request = {.study = {.first_seed = 1,
                                          .seeds = USUAL_SEEDS,
                                          .threads = jobs_default_threads(),
                                          .physics_count = 1}};
    unicycle_error error;
    if (!parse(argc, argv, &request, &error)) {
        return exit_bad_usage(&error, usage);
    }
    const bool ok = conduct(&request, &error);
    campaign_free(&request.study);
    return ok ? EXIT_OK : exit_bad_input(&error);
}

const command campaign_command = {"campaign", "run many learning trials and tabulate them", usage,
                                  run};
