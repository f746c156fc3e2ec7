/* What unicycle-board is asked to do. */
#ifndef TOOLS_BOARD_RUN_REQUEST_H
#define TOOLS_BOARD_RUN_REQUEST_H

#include "parts/board.h"
#include "run/run_request.h"

enum {
    MAX_BOOT_FAULTS = 16
};

typedef struct fault_list {
    size_t count;
    const char *items[MAX_BOOT_FAULTS];
} fault_list;

typedef struct board_request {
    run_request run;
    bool on_st_link;
    bool strict;
    fault_list boot_faults;
    board_wiring wiring;
} board_request;

void board_request_print_usage(FILE *stream);

/* For both, a failure is bad usage. */
bool board_request_parse(int argc, char **argv, board_request *request, unicycle_error *error);
bool board_request_check(const board_request *request, const unicycle_robot *robot,
                         unicycle_error *error);

#endif
