#include "commands.h"
#include "common/exit.h"

static int run(int argc, char **argv) {
    (void)argc;
    unicycle_error error;
    unicycle_fail(&error, "%s is not written yet", argv[0]);
    return exit_bad_usage(&error, "");
}

const command report_command = {"report", "not written yet", "", run};
