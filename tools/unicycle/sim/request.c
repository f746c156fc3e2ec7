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

static bool set_start(void *field, const char *text, unicycle_error *error) {
    const int choice = unicycle_option_choice(text, "design|zero", error);
    *(bool *)field = choice == 1;
    return choice >= 0;
}

static bool set_learn(void *field, const char *text, unicycle_error *error) {
    sim_request *request = field;
    const int choice = unicycle_option_choice(text, "on|off", error);
    request->learn = choice == 0;
    request->has_learn = choice >= 0;
    return request->has_learn;
}

static const unicycle_option sim_options[] = {
    {"start", set_start, offsetof(sim_request, from_zero)},
    {"design-from", unicycle_set_text, offsetof(sim_request, design_path)},
    {"learn", set_learn, 0},
    {"load", unicycle_set_text, offsetof(sim_request, load_path)},
    {"save", unicycle_set_text, offsetof(sim_request, save_path)},
    {"log", unicycle_set_text, offsetof(sim_request, log_path)},
    {"report", unicycle_set_text, offsetof(sim_request, report_path)},
    {"json", unicycle_set_flag, offsetof(sim_request, json)},
    {0},
};

bool sim_request_parse(int argc, char **argv, sim_request *request, unicycle_error *error) {
    *request = (sim_request){.plan = unicycle_plan_default()};
    const unicycle_option_group groups[] = {
        {unicycle_plan_options, &request->plan},
        {unicycle_plan_command_options, &request->plan},
        {unicycle_rig_option_table, &request->rig},
        {learner_options, &request->learner},
        {sim_options, request},
        {0},
    };
    unicycle_operands operands;
    if (!unicycle_options_parse(argc, argv, groups, &operands, error)) {
        return false;
    }
    if (operands.count != 1) {
        return unicycle_fail(error, "give one robot file");
    }
    request->robot_path = operands.items[0];
    return true;
}
