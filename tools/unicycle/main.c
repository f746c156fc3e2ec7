#include "commands.h"
#include "common/exit.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unicycle/unicycle.h>

static const command *const commands[] = {
    &sim_command,    &campaign_command, &tilt_command,
    &design_command, &inertia_command,  &calibrate_command,
    &report_command, &monitor_command,  NULL,
};

static void print_overview(FILE *stream) {
    fputs("usage: unicycle COMMAND [ARGUMENTS]\n\n", stream);
    for (const command *const *entry = commands; *entry; entry++) {
        fprintf(stream, "  %-10s %s\n", (*entry)->name, (*entry)->summary);
    }
    fputs("\n`unicycle help COMMAND` lists a command's options.\n", stream);
}

static bool asks_for_help(const char *argument) {
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static int run_command(const command *chosen, int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        if (asks_for_help(argv[i])) {
            fputs(chosen->usage, stdout);
            return EXIT_OK;
        }
    }
    return chosen->run(argc, argv);
}

static int run(int argc, char **argv) {
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_BAD_USAGE;
    }
    const bool help = strcmp(argv[1], "help") == 0;
    if (asks_for_help(argv[1]) || (help && argc == 2)) {
        print_overview(stdout);
        return EXIT_OK;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("unicycle %s\n", unicycle_version());
        return EXIT_OK;
    }
    const char *name = argv[help ? 2 : 1];
    for (const command *const *entry = commands; *entry; entry++) {
        if (strcmp(name, (*entry)->name) != 0) {
            continue;
        }
        if (!help) {
            return run_command(*entry, argc - 1, argv + 1);
        }
        fputs((*entry)->usage, stdout);
        return EXIT_OK;
    }
    fprintf(stderr, "error: unknown command '%s'\n", name);
    print_overview(stderr);
    return EXIT_BAD_USAGE;
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file size is a failed write like any other */
    return exit_after_flush(run(argc, argv));
}
