#include "commands.h"
#include "common/exit.h"
#include "devices/interrupt.h"
#include "monitor/follow.h"
#include "monitor/server.h"

#include <inttypes.h>

static const char usage[] =
    "usage: unicycle monitor HOST:PORT|DEVICE [--record OUT.csv] [--raw] [--robot ROBOT.ini]\n"
    "                                         [--port N] [--baud N]\n"
    "\n"
    "Follows a robot's link until Ctrl-C, and serves a page to drive, tune, test and stop it.\n"
    "\n"
    "  --record OUT.csv   record every row, to a new file\n"
    "  --raw              ask for the raw stream, with gyros and encoders at every tick\n"
    "  --robot ROBOT.ini  use its IMU mounts, to plot the accelerometers in the body frame\n"
    "  --port N           the page's port on 127.0.0.1 (any that is free)\n"
    "  --baud N           the serial device's rate (921600)\n";

typedef struct request {
    link_address address;
    const char *record_path;
    const char *robot_path;
    uint32_t port;
    bool raw;
} request;

static bool set_port(void *field, const char *text, unicycle_error *error) {
    return unicycle_option_integer(text, 0, UINT16_MAX, field, error);
}

static bool parse(int argc, char **argv, request *asked, unicycle_error *error) {
    static const unicycle_option options[] = {
        {"record", unicycle_set_text, offsetof(request, record_path)},
        {"raw", unicycle_set_flag, offsetof(request, raw)},
        {"robot", unicycle_set_text, offsetof(request, robot_path)},
        {"port", set_port, offsetof(request, port)},
        {"baud", link_set_baud, offsetof(request, address.baud)},
        {0},
    };
    const unicycle_option_group groups[] = {{options, asked}, {0}};
    const char *address = NULL;
    return unicycle_options_parse_one(argc, argv, groups, "HOST:PORT or serial device", &address,
                                      error) &&
           link_parse(&asked->address, address, error);
}

static void print_totals(const view *seen, const recorder *recording) {
    printf("%" PRIu64 " rows, %" PRIu64 " lines skipped\n", seen->rows, seen->skipped_lines);
    if (recording->added.left_out) {
        fprintf(stderr,
                "warning: %s: some fields were left out; it takes %d names of your own, each of up "
                "to %d ASCII characters\n",
                recording->path, MAX_EXTRAS, MAX_EXTRA_NAME_LENGTH);
    }
}

static bool monitor(const request *asked, shared_state *shared, unicycle_error *error) {
    recorder recording = {0};
    line_reader lines = {.shared = shared, .recording = &recording};
    server web = {0};
    shared->seen.recording = asked->record_path ? "on" : "off";
    const bool ok = (!asked->record_path || recorder_open(&recording, asked->record_path, error)) &&
                    server_start(&web, (uint16_t)asked->port, shared, error) &&
                    follow_link(&asked->address, asked->raw, &lines, web.port, error);
    server_stop(&web);
    recorder_close(&recording);
    if (ok) {
        print_totals(&shared->seen, &recording);
    }
    return ok && (!lines.recording_failed ||
                  unicycle_fail(error, "%s: the recording ended early", asked->record_path));
}

static int run(int argc, char **argv) {
    request asked = {.address.baud = LINK_DEFAULT_BAUD};
    unicycle_robot robot;
    unicycle_error error;
    if (!parse(argc, argv, &asked, &error)) {
        return exit_bad_usage(&error, usage);
    }
    if (asked.robot_path && !unicycle_robot_read(asked.robot_path, &robot, &error)) {
        return exit_bad_input(&error);
    }
    unicycle_catch_interrupts();
    shared_state *shared =
        shared_state_create(asked.address.text, asked.robot_path ? &robot : NULL);
    const bool ok =
        shared ? monitor(&asked, shared, &error) : unicycle_fail(&error, "out of memory");
    shared_state_destroy(shared);
    return ok ? EXIT_OK : exit_bad_input(&error);
}

const command monitor_command = {
    "monitor", "watch, record, drive, tune and test a robot from a page", usage, run};
