/* The simulated robot for cases/case_tick.c. */
#include "cases/world_pipe.h"
#include "rig.h"

enum {
    SECONDS = 50
};

/* A push in a lesson makes the learning supervisor revert. A sagging supply, once stirred, starts
 * another. */
static const unicycle_event events[] = {
    {.time_s = 7, .kind = UNICYCLE_EVENT_PUSH, .values = {0.9, 0.3}},
    {.time_s = 38, .kind = UNICYCLE_EVENT_FAULT, .text = "sag=50"},
    {.time_s = 39, .kind = UNICYCLE_EVENT_PUSH, .values = {0.2, 0.2}},
    {.time_s = 41, .kind = UNICYCLE_EVENT_PUSH, .values = {-0.2, -0.2}},
    {.time_s = 46, .kind = UNICYCLE_EVENT_PUSH, .values = {4.0, 0.0}}, /* knocks it over */
};

static bool make_plan(unicycle_plan *plan, unicycle_error *error) {
    *plan = unicycle_plan_default();
    plan->seconds = SECONDS;
    bool added = true;
    for (size_t i = 0; added && i < sizeof events / sizeof *events; i++) {
        added = unicycle_plan_add(plan, events[i], error);
    }
    return added;
}

static bool serve(const unicycle_hal *hal, unicycle_config config, FILE *to_controller,
                  FILE *from_controller) {
    bool connected = pipe_config(to_controller, pipe_send, &config);
    unicycle_inputs inputs = {0};
    while (connected && hal->wait_tick(hal->context)) {
        unicycle_outputs outputs = {0};
        hal->read(hal->context, &inputs);
        connected = pipe_send(to_controller, &inputs, sizeof inputs) &&
                    pipe_receive(from_controller, &outputs, sizeof outputs);
        hal->write(hal->context, &outputs);
    }
    return connected;
}

/* The usual layout learns from nothing. The published one improves the designed policy. */
static bool first_config(const unicycle_robot *robot, unicycle_config *config,
                         unicycle_error *error) {
    *config = unicycle_robot_config(robot);
    return robot->layout == UNICYCLE_LAYOUT_AXES ||
           unicycle_robot_designed_config(robot, config, error);
}

static bool simulate(const char *robot_path, FILE *to_controller, FILE *from_controller) {
    static unicycle_plan plan;
    static unicycle_rig rig;
    unicycle_robot robot;
    unicycle_config config;
    unicycle_error error;
    if (!unicycle_robot_read(robot_path, &robot, &error) ||
        !first_config(&robot, &config, &error) || !make_plan(&plan, &error) ||
        !unicycle_rig_open(&rig, &robot, &plan, &(unicycle_rig_options){0}, &error)) {
        fprintf(stderr, "%s\n", error.text);
        return false;
    }
    const bool served = serve(&rig.hal, config, to_controller, from_controller);
    unicycle_rig_close(&rig);
    return served;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: bench_world ROBOT.ini\n", stderr);
        return 2;
    }
    /* The pipes open first, so that the controller learns of any failure by their closing. */
    const bool opened = freopen(PIPE_FROM_WORLD, "wb", stdout) != NULL &&
                        freopen(PIPE_TO_WORLD, "rb", stdin) != NULL;
    return opened && simulate(argv[1], stdout, stdin) ? 0 : 1;
}
