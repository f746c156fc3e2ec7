/* `unicycle sim`: the library's own loop on a simulated robot. */
#include "commands.h"
#include "common/exit.h"
#include "common/json.h"
#include "devices/interrupt.h"
#include "scenario/summary.h"
#include "sim/files.h"
#include "sim/result.h"

static bool make_config(const sim_request *request, const unicycle_robot *robot,
                        unicycle_config *config, unicycle_error *error) {
    const char *path = request->design_path ? request->design_path : request->robot_path;
    unicycle_robot assumed = *robot;
    unicycle_error cause;
    if (request->design_path && !unicycle_robot_read(path, &assumed, error)) {
        return false;
    }
    /* A loaded policy needs no design, which may not even exist. */
    if (request->from_zero || request->load_path) {
        *config = unicycle_robot_config(&assumed);
    } else if (!unicycle_robot_designed_config(&assumed, config, &cause)) {
        return unicycle_fail(error, "%s: %s", path, cause.text);
    }
    config->seed = request->plan.seed;
    learner_choice_apply(&request->learner, config);
    return unicycle_rig_fits(robot, request->robot_path, config, &cause) ||
           unicycle_fail(error, "%s, from %s", cause.text, path);
}

static bool apply_settings(const sim_request *request, unicycle_simulation *simulation,
                           unicycle_error *error) {
    if (request->load_path && !unicycle_simulation_load(simulation, request->load_path, error)) {
        return false;
    }
    unicycle_tuning tuning = unicycle_controller_settings(simulation->controller)->tuning;
    tuning.learn = request->has_learn ? request->learn : tuning.learn;
    const unicycle_status status = unicycle_controller_set_tuning(simulation->controller, &tuning);
    return status == UNICYCLE_OK ||
           unicycle_fail(error, "--learn: %s", unicycle_status_message(status));
}

/* Tells why the person gave up. That is a failure only if the robot never stood. */
static bool check_arming(const sim_follower *follower, unicycle_error *error) {
    const unicycle_scenario *scenario = &follower->simulation->rig.scenario;
    if (scenario->phase != UNICYCLE_PHASE_GAVE_UP) {
        return true;
    }
    const uint32_t first_blocker = follower->blockers & (0U - follower->blockers);
    const char *why = first_blocker ? unicycle_blocker_message(first_blocker) : "no reason given";
    if (unicycle_scenario_never_armed(scenario)) {
        return unicycle_fail(error, "%s: the robot did not arm in %d s: %s",
                             follower->request->robot_path, UNICYCLE_ARMING_PATIENCE_S, why);
    }
    fprintf(stderr, "warning: the run ends at %.2f s, as the robot would not arm again: %s\n",
            scenario->time_s, why);
    return true;
}

static bool print_result(const sim_follower *follower, unicycle_error *error) {
    if (follower->request->json) {
        return json_print(sim_result_json(follower), error);
    }
    sim_result_print(follower);
    return true;
}

static bool simulate(const sim_request *request, unicycle_simulation *simulation, sim_files *files,
                     unicycle_error *error) {
    sim_follower follower;
    unicycle_summary_warn_of_late_events(stderr, &request->plan);
    sim_follower_start(&follower, request, simulation, files->log.stream);
    unicycle_simulation_run(simulation);
    sim_follower_end(&follower);
    if (!check_arming(&follower, error)) {
        return false;
    }
    const bool written = sim_files_commit(files, simulation, error);
    return print_result(&follower, error) && written;
}

static int run(int argc, char **argv) {
    sim_request request;
    unicycle_robot robot;
    unicycle_error error;
    if (!sim_request_parse(argc, argv, &request, &error)) {
        return exit_bad_usage(&error, sim_usage);
    }
    if (!unicycle_robot_read(request.robot_path, &robot, &error)) {
        return exit_bad_input(&error);
    }
    if (!unicycle_plan_check(&request.plan, &robot, &error)) {
        return exit_bad_usage(&error, "");
    }
    unicycle_catch_interrupts();
    unicycle_config config;
    unicycle_simulation simulation = {0};
    sim_files files = {0};
    const bool ok = make_config(&request, &robot, &config, &error) &&
                    sim_files_open(&files, &request, &error) &&
                    unicycle_simulation_open(&simulation, &robot, &config, &request.plan,
                                             &request.rig, &error) &&
                    apply_settings(&request, &simulation, &error) &&
                    simulate(&request, &simulation, &files, &error);
    unicycle_simulation_close(&simulation);
    sim_files_close(&files);
    return ok ? EXIT_OK : exit_bad_input(&error);
}

const command sim_command = {"sim", "run the controller on a simulated robot", sim_usage, run};
