/* What unicycle-board is asked to do. */
#ifndef TOOLS_BOARD_RUN_REQUEST_H
#define TOOLS_BOARD_RUN_REQUEST_H

#include "rig.h"

enum {
    MAX_BOOT_FAULTS = 16
};

typedef struct fault_list {
    size_t count;
    const char *items[MAX_BOOT_FAULTS];
} fault_list;

/* A path is null if it was not given. */
typedef struct board_request {
    const char *firmware_path;
    const char *robot_path;
    const char *load_path;
    const char *save_path;
    const char *flash_path;
    const char *log_path;
    const char *capture_path;
    const char *report_path;
    const char *learn_command; /* null leaves the firmware's choice */
    bool from_zero;
    bool on_st_link;
    bool json;
    fault_list boot_faults;
    unicycle_rig_options rig;
    unicycle_plan plan;
} board_request;

void board_request_print_usage(FILE *stream);

/* For both, a failure is bad usage. */
bool board_request_parse(int argc, char **argv, board_request *request, unicycle_error *error);
bool board_request_check(const board_request *request, const unicycle_robot *robot,
                         unicycle_error *error);

#endif
