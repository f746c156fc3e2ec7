#include "commands.h"
#include "common/exit.h"
#include "design/header.h"
#include "design/verdict.h"
#include "run/run_request.h"
#include "support/output_file.h"

#include <unicycle/controller.h>

static const char usage[] =
    "usage: unicycle design ROBOT.ini [--header OUT.h] [--start design|zero] [--json]\n"
    "\n"
    "Says whether the robot can balance: its poles, gains, delay margins and largest recoverable\n"
    "leans, and what the placement of its IMUs costs.\n"
    "\n"
    "  --header OUT.h       write the robot's config as a C header, and print only the conclusion\n"
    "  --start design|zero  the header's policy: designed from the file (default), or none\n"
    "  --json               print the figures as JSON\n";

typedef struct request {
    const char *robot_path;
    const char *header_path;
    bool from_zero;
    bool json;
} request;

static bool parse(int argc, char **argv, request *asked, unicycle_error *error) {
    static const unicycle_option options[] = {
        {"header", unicycle_set_text, offsetof(request, header_path)},
        {"start", run_set_start, offsetof(request, from_zero)},
        {"json", unicycle_set_flag, offsetof(request, json)},
        {0},
    };
    const unicycle_option_group groups[] = {{options, asked}, {0}};
    if (!unicycle_options_parse_one(argc, argv, groups, "robot file", &asked->robot_path, error)) {
        return false;
    }
    return !asked->from_zero || asked->header_path ||
           unicycle_fail(error, "--start zero applies only to --header");
}

/* A controller designs the published layout's gain as it starts. Done here, that spares the
 * board the time, and the header shows the gain. */
static bool add_published_gain(unicycle_config *config) {
    static unicycle_cell memory[UNICYCLE_CONTROLLER_CELLS(
        UNICYCLE_MAX_IMUS, UNICYCLE_LAYOUT_PUBLISHED, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE)];
    unicycle_controller *controller = NULL;
    if (unicycle_controller_init(&controller, memory, sizeof memory / sizeof *memory, config) !=
        UNICYCLE_OK) {
        return false;
    }
    config->settings.policy = unicycle_controller_settings(controller)->policy;
    return true;
}

static bool save_header(const request *asked, const char *robot_name, unicycle_config config,
                        unicycle_error *error) {
    float weights[UNICYCLE_MAX_IMUS];
    if (unicycle_config_accel_weights(&config, weights) != UNICYCLE_OK ||
        !add_published_gain(&config)) {
        return unicycle_fail(error, "%s: the controller refuses this robot", asked->robot_path);
    }
    config.accel_weights = weights;
    unicycle_output_file file;
    if (!unicycle_output_spares(asked->header_path, asked->robot_path, error) ||
        !unicycle_output_open(&file, asked->header_path, error)) {
        return false;
    }
    design_write_header(file.stream, robot_name, &config);
    return unicycle_output_commit(&file, error);
}

static bool design(const request *asked, unicycle_error *error) {
    unicycle_robot robot;
    if (!unicycle_robot_read(asked->robot_path, &robot, error)) {
        return false;
    }
    design_verdict verdict;
    unicycle_config config = unicycle_robot_config(&robot);
    const bool needs_policy = asked->header_path != NULL && !asked->from_zero;
    unicycle_error cause;
    if (!design_judge(&robot, &verdict, &cause) ||
        (needs_policy && !unicycle_robot_designed_config(&robot, &config, &cause))) {
        return unicycle_fail(error, "%s: %s", asked->robot_path, cause.text);
    }
    if (asked->header_path != NULL && !save_header(asked, robot.name, config, error)) {
        return false;
    }
    if (asked->json) {
        return design_print_json(&verdict, error);
    }
    if (asked->header_path != NULL) {
        design_print_conclusion(stdout, &verdict);
    } else {
        design_print(stdout, &verdict);
    }
    return true;
}

static int run(int argc, char **argv) {
    request asked = {0};
    unicycle_error error;
    if (!parse(argc, argv, &asked, &error)) {
        return exit_bad_usage(&error, usage);
    }
    return design(&asked, &error) ? EXIT_OK : exit_bad_input(&error);
}

const command design_command = {"design", "say whether a robot can balance, and write its config",
                                usage, run};
