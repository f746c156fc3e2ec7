/* unicycle_port_open() and unicycle_port_close() on a PC. */
#include <unicycle/port.h>

#include "devices/interrupt.h"
#include "scenario/summary.h"
#include "simulation.h"
#include "support/output_file.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    EXIT_BAD_USAGE = 2
};

static const char usage[] =
    "usage: %s ROBOT.ini [options]\n\n"
    "Runs this program on the simulated robot of ROBOT.ini.\n\n" UNICYCLE_PLAN_USAGE
        UNICYCLE_PLAN_CONSOLE_USAGE UNICYCLE_RIG_USAGE
    "  --settings FILE           the robot's storage, which the console's `save` writes\n";

typedef struct port_arguments {
    const char *settings_path;
    bool help;
} port_arguments;

static const unicycle_option port_options[] = {
    {"settings", unicycle_set_text, offsetof(port_arguments, settings_path)},
    {"help", unicycle_set_flag, offsetof(port_arguments, help)},
    {0},
};

/* The interface has room for one port, as a board has. */
static struct {
    port_arguments arguments;
    const char *program;
    unicycle_plan plan;
    unicycle_rig rig;
    int exit_code; /* of a failure that has been reported */
} port;

static bool fail(const unicycle_error *error, int exit_code) {
    fprintf(stderr, "error: %s\n", error->text);
    if (exit_code == EXIT_BAD_USAGE) {
        fprintf(stderr, usage, port.program);
    }
    port.exit_code = exit_code;
    return false;
}

static void store_changes(void) {
    if (!port.rig.flash.changed || !port.arguments.settings_path) {
        return;
    }
    port.rig.flash.changed = false;
    unicycle_output_file file;
    unicycle_error error;
    if (unicycle_output_open(&file, port.arguments.settings_path, &error)) {
        unicycle_flash_dump(&port.rig.flash, file.stream);
        if (unicycle_output_commit(&file, &error)) {
            return;
        }
    }
    fail(&error, EXIT_FAILURE);
}

static void after_tick(void *context, unicycle_news news) {
    (void)context;
    (void)news;
    store_changes();
}

static void print_line(void *context, const char *bytes, size_t count) {
    (void)context;
    unicycle_summary_print_line(stdout, bytes, count);
}

/* The loop would pass over a file that is not this robot's, and a save would then replace it. */
static bool read_storage(const unicycle_robot *robot, const unicycle_config *config,
                         unicycle_flash *flash, unicycle_error *error) {
    const char *path = port.arguments.settings_path;
    unicycle_flash_init(flash);
    if (!path) {
        return true;
    }
    if (access(path, F_OK) != 0) {
        unicycle_output_file probe;
        const bool writable = unicycle_output_open(&probe, path, error);
        unicycle_output_discard(&probe);
        return writable;
    }
    unicycle_simulation trial = {0};
    const bool ok = unicycle_simulation_open(&trial, robot, config, &port.plan,
                                             &(unicycle_rig_options){0}, error) &&
                    unicycle_simulation_load(&trial, path, error);
    *flash = trial.rig.flash;
    unicycle_simulation_close(&trial);
    return ok;
}

static bool open_rig(const char *path, const unicycle_config *config,
                     const unicycle_rig_options *options) {
    unicycle_robot robot;
    unicycle_flash flash;
    unicycle_error error;
    if (!unicycle_robot_read(path, &robot, &error) ||
        !unicycle_rig_fits(&robot, path, config, &error)) {
        return fail(&error, EXIT_FAILURE);
    }
    if (!unicycle_plan_check(&port.plan, &robot, &error)) {
        return fail(&error, EXIT_BAD_USAGE);
    }
    unicycle_catch_interrupts();
    if (!read_storage(&robot, config, &flash, &error) ||
        !unicycle_rig_open(&port.rig, &robot, &port.plan, options, &error)) {
        return fail(&error, EXIT_FAILURE);
    }
    port.rig.flash = flash;
    port.rig.observer = (unicycle_observer){.tick = after_tick, .line = print_line};
    unicycle_summary_warn_of_late_events(stderr, &port.plan);
    return true;
}

/* False after --help too, as there is then nothing to run. */
static bool parse(int argc, char **argv, unicycle_rig_options *options, unicycle_operands *paths) {
    const unicycle_option_group groups[] = {{unicycle_plan_options, &port.plan},
                                            {unicycle_plan_console_options, &port.plan},
                                            {unicycle_rig_option_table, options},
                                            {port_options, &port.arguments},
                                            {0}};
    unicycle_error error;
    if (!unicycle_options_parse(argc, argv, groups, paths, &error) ||
        !unicycle_rig_options_check(options, &port.plan, &error)) {
        return fail(&error, EXIT_BAD_USAGE);
    }
    if (port.arguments.help) {
        printf(usage, port.program);
        return false;
    }
    if (paths->count != 1) {
        unicycle_fail(&error, "give one robot file");
        return fail(&error, EXIT_BAD_USAGE);
    }
    return true;
}

unicycle_status unicycle_port_open(const unicycle_hal **hal, const unicycle_config *config,
                                   int argc, char **argv) {
    memset(&port, 0, sizeof port);
    port.program = argc > 0 ? argv[0] : "balance";
    port.plan = unicycle_plan_default();
    unicycle_rig_options options = {0};
    unicycle_operands paths;
    if (!parse(argc, argv, &options, &paths) || !open_rig(paths.items[0], config, &options)) {
        return UNICYCLE_ERROR_PORT;
    }
    *hal = &port.rig.hal;
    return UNICYCLE_OK;
}

static void report(unicycle_status status) {
    const unicycle_scenario *scenario = &port.rig.scenario;
    unicycle_error error;
    if (status != UNICYCLE_OK) {
        unicycle_fail(&error, "%s", unicycle_status_message(status));
        fail(&error, EXIT_FAILURE);
    } else if (unicycle_scenario_never_armed(scenario)) {
        unicycle_fail(&error, "the robot did not arm in %d s", UNICYCLE_ARMING_PATIENCE_S);
        fail(&error, EXIT_FAILURE);
    } else {
        if (scenario->phase == UNICYCLE_PHASE_GAVE_UP) {
            fputs("warning: the run ended early, as the robot would not arm again\n", stderr);
        }
        unicycle_summary_print(stdout, scenario);
    }
}

int unicycle_port_close(unicycle_status status) {
    if (port.rig.world) {
        store_changes();
        report(status);
        unicycle_rig_close(&port.rig);
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("error: standard output");
        return EXIT_FAILURE;
    }
    return port.exit_code;
}
