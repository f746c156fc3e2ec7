#include "run/run_request.h"

bool run_set_start(void *field, const char *text, unicycle_error *error) {
    const int choice = unicycle_option_choice(text, "design|zero", error);
    *(bool *)field = choice == 1;
    return choice >= 0;
}

static bool set_learn(void *field, const char *text, unicycle_error *error) {
    run_request *request = field;
    const int choice = unicycle_option_choice(text, "on|off", error);
    request->learn = choice == 0;
    request->has_learn = choice >= 0;
    return request->has_learn;
}

const unicycle_option run_options[] = {
    {"start", run_set_start, offsetof(run_request, from_zero)},
    {"learn", set_learn, 0},
    {"load", unicycle_set_text, offsetof(run_request, paths.load)},
    {"save", unicycle_set_text, offsetof(run_request, paths.save)},
    {"log", unicycle_set_text, offsetof(run_request, paths.log)},
    {"report", unicycle_set_text, offsetof(run_request, paths.report)},
    {"json", unicycle_set_flag, offsetof(run_request, json)},
    {0},
};
