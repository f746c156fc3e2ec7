#include "sim/request.h"

const char sim_usage[] =
    "usage: unicycle sim ROBOT.ini [options]\n\n"
    "The run. An option with a time T may be given many times.\n" UNICYCLE_PLAN_USAGE
        UNICYCLE_PLAN_COMMAND_USAGE "\nThe controller\n"
    "  --start design|zero       designed gains, or no policy at all (design)\n"
    "  --design-from OTHER.ini   tell the controller about this robot instead\n"
    "  --learn on|off            probe and improve the policy (on)\n" LEARNER_USAGE
    "  --load FILE               start from saved settings\n"
    "  --save FILE               save the settings at the end\n"
    "\nOutput\n"
    "  --log OUT.csv             a row for each free-standing tick\n"
    "  --report OUT.html         a page of plots\n"
    "  --json                    print the result as JSON\n" UNICYCLE_RIG_USAGE;

static const unicycle_option sim_options[] = {
    {"design-from", unicycle_set_text, offsetof(sim_request, run.paths.design)},
    {0},
};

bool sim_request_parse(int argc, char **argv, sim_request *request, unicycle_error *error) {
    *request = (sim_request){.run.plan = unicycle_plan_default()};
    const unicycle_option_group groups[] = {
        {unicycle_plan_options, &request->run.plan},
        {unicycle_plan_command_options, &request->run.plan},
        {unicycle_rig_option_table, &request->run.rig},
        {run_options, &request->run},
        {learner_options, &request->learner},
        {sim_options, request},
        {0},
    };
    return unicycle_options_parse_one(argc, argv, groups, "robot file", &request->run.paths.robot,
                                      error) &&
           unicycle_rig_options_check(&request->run.rig, &request->run.plan, error);
}
