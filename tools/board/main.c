/* unicycle-board: boots a firmware image on an emulated NUCLEO-F401RE in the simulated robot. */
#include "common/exit.h"
#include "devices/interrupt.h"
#include "run/result.h"
#include "scenario/summary.h"

#include <signal.h>
#include <string.h>
#include <unicycle/unicycle.h>

static const char see_help[] =
    "`unicycle-board --help` lists the options and the board's faults.\n";

static void print_registers(void) {
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        const device_site *site = device_site_of(id);
        for (unsigned i = 0; i < site->model->register_count; i++) {
            const register_spec *spec = &site->model->registers[i];
            if (spec->name != NULL) {
                printf("0x%08X 0x%08X %s %s\n", site->base + 4 * i, spec->reset, site->name,
                       spec->name);
            }
        }
    }
}

/* False if no argument asks about the program itself. */
static bool answer_question(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
            board_request_print_usage(stdout);
        } else if (strcmp(argv[i], "--version") == 0) {
            printf("unicycle-board %s\n", unicycle_version());
        } else if (strcmp(argv[i], "--registers") == 0) {
            print_registers();
        } else {
            continue;
        }
        return true;
    }
    return false;
}

static int run(int argc, char **argv) {
    board_request request;
    unicycle_robot robot;
    unicycle_error error;
    if (!board_request_parse(argc, argv, &request, &error)) {
        return exit_bad_usage(&error, see_help);
    }
    if (!unicycle_robot_read(request.run.paths.robot, &robot, &error)) {
        return exit_bad_input(&error);
    }
    if (!board_request_check(&request, &robot, &error)) {
        return exit_bad_usage(&error, see_help);
    }
    unicycle_summary_warn_of_late_events(stderr, &request.run.plan);
    unicycle_catch_interrupts();
    board_emulation emulation = {0};
    const bool ok = board_emulation_open(&emulation, &request, &robot, &error) &&
                    board_emulation_run(&emulation, &error) &&
                    board_result_print(&emulation, &error);
    board_emulation_close(&emulation);
    return ok ? EXIT_OK : exit_bad_input(&error);
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file size is a failed write like any other */
    return exit_after_flush(answer_question(argc, argv) ? EXIT_OK : run(argc, argv));
}
