/* `unicycle sim`: the library's own loop on a simulated robot. */
#include "commands.h"
#include "common/exit.h"
#include "common/json.h"
#include "devices/interrupt.h"
#include "run/arming.h"
#include "run/run_files.h"
#include "scenario/summary.h"
#include "sim/result.h"

static bool make_config(const sim_request *request, const unicycle_robot *robot,
                        unicycle_config *config, unicycle_error *error) {
    const char *path =
        request->run.paths.design ? request->run.paths.design : request->run.paths.robot;
    unicycle_robot assumed = *robot;
    unicycle_error cause;
    if (request->run.paths.design && !unicycle_robot_read(path, &assumed, error)) {
        return false;
    }
    /* A loaded policy needs no design, which may not even exist. */
    if (request->run.from_zero || request->run.paths.load) {
        *config = unicycle_robot_config(&assumed);
    } else if (!unicycle_robot_designed_config(&assumed, config, &cause)) {
        return unicycle_fail(error, "%s: %s", path, cause.text);
    }
    config->seed = request->run.plan.seed;
    learner_choice_apply(&request->learner, config);
    return unicycle_rig_fits(robot, request->run.paths.robot, config, &cause) ||
           unicycle_fail(error, "%s, from %s", cause.text, path);
}

static bool apply_settings(const sim_request *request, unicycle_simulation *simulation,
                           unicycle_error *error) {
    if (request->run.paths.load &&
        !unicycle_simulation_load(simulation, request->run.paths.load, error)) {
        return false;
    }
    unicycle_tuning tuning = unicycle_controller_settings(simulation->controller)->tuning;
    tuning.learn = request->run.has_learn ? request->run.learn : tuning.learn;
    const unicycle_status status = unicycle_controller_set_tuning(simulation->controller, &tuning);
    return status == UNICYCLE_OK ||
           unicycle_fail(error, "--learn: %s", unicycle_status_message(status));
}

static bool print_result(const run_observer *observer, unicycle_error *error) {
    if (observer->request->run.json) {
        return json_print(sim_result_json(observer), error);
    }
    sim_result_print(observer);
    return true;
}

/* A failure of one file does not cost the others. */
static bool commit_files(run_files *files, unicycle_simulation *simulation, unicycle_error *error) {
    const bool saved = !files->settings.stream ||
                       (unicycle_simulation_save(simulation, files->settings.stream, error) &&
                        unicycle_output_commit(&files->settings, error));
    return run_files_commit_records(files, unicycle_world_robot(simulation->rig.world), error) &&
           saved;
}

static bool simulate(const sim_request *request, unicycle_simulation *simulation, run_files *files,
                     unicycle_error *error) {
    run_observer observer;
    unicycle_summary_warn_of_late_events(stderr, &request->run.plan);
    run_observer_start(&observer, request, simulation, files->log.stream);
    unicycle_simulation_run(simulation);
    run_observer_end(&observer);
    if (!arming_check(&simulation->rig.scenario, request->run.paths.robot, observer.blockers,
                      "no reason given", error)) {
        return false;
    }
    const bool written = commit_files(files, simulation, error);
    return print_result(&observer, error) && written;
}

static int run(int argc, char **argv) {
    sim_request request;
    unicycle_robot robot;
    unicycle_error error;
    if (!sim_request_parse(argc, argv, &request, &error)) {
        return exit_bad_usage(&error, sim_usage);
    }
    if (!unicycle_robot_read(request.run.paths.robot, &robot, &error)) {
        return exit_bad_input(&error);
    }
    if (!unicycle_plan_check(&request.run.plan, &robot, &error)) {
        return exit_bad_usage(&error, "");
    }
    unicycle_catch_interrupts();
    unicycle_config config;
    unicycle_simulation simulation = {0};
    run_files files = {0};
    const bool ok = make_config(&request, &robot, &config, &error) &&
                    run_files_open(&files, &request.run.paths, &error) &&
                    unicycle_simulation_open(&simulation, &robot, &config, &request.run.plan,
                                             &request.run.rig, &error) &&
                    apply_settings(&request, &simulation, &error) &&
                    simulate(&request, &simulation, &files, &error);
    unicycle_simulation_close(&simulation);
    run_files_close(&files);
    return ok ? EXIT_OK : exit_bad_input(&error);
}

const command sim_command = {"sim", "run the controller on a simulated robot", sim_usage, run};
