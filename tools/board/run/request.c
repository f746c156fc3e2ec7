#include "run/request.h"

#include "parts/faults.h"
#include "support/number.h"

static const char usage[] =
    "usage: unicycle-board FIRMWARE.elf ROBOT.ini [options]\n"
    "       unicycle-board --registers\n\n"
    "The run. An option with a time T may be given many times.\n" UNICYCLE_PLAN_USAGE
    "  --boot-fault NAME[=VALUE] start a fault before the power comes "
    "on\n" UNICYCLE_PLAN_COMMAND_USAGE "\nThe firmware\n"
    "  --start design|zero       keep its policy, or type `forget` before arming (design)\n"
    "  --learn on|off            type `set learn` before arming\n"
    "  --load FILE               put saved settings into its flash\n"
    "  --save FILE               type `save` at the end, and keep the settings\n"
    "  --flash FILE              keep the whole flash in this file from run to run\n"
    "  --port wifi|st-link       the serial port of its console and telemetry (wifi)\n"
    "  --strict                  stop at a warning about it, as at a violation\n"
    "\nThe wiring, which must be that of the firmware's board file\n"
    "  --reaction-motor WIRING   enable-and-direction (the default), two-pwm or nidec-24h\n"
    "  --rolling-motor WIRING    the same\n"
    "  --battery-divider RATIO   the battery's voltage over that on PB0 (no divider)\n"
    "\nOutput\n"
    "  --log OUT.csv             a row for each free-standing tick\n"
    "  --report OUT.html         a page of plots\n"
    "  --capture FILE            every byte that the serial port sends\n"
    "  --json                    print the result as JSON\n" UNICYCLE_RIG_USAGE
    "\nFaults of the board, beside those of `unicycle sim`\n";

void board_request_print_usage(FILE *stream) {
    fputs(usage, stream);
    board_faults_print(stream);
}

static bool set_port(void *field, const char *text, unicycle_error *error) {
    const int choice = unicycle_option_choice(text, "wifi|st-link", error);
    *(bool *)field = choice == 1;
    return choice >= 0;
}

static bool set_wiring(void *field, const char *text, unicycle_error *error) {
    const int choice =
        unicycle_option_choice(text, "enable-and-direction|two-pwm|nidec-24h", error);
    *(motor_wiring *)field = (motor_wiring)choice;
    return choice >= 0;
}

static bool set_divider(void *field, const char *text, unicycle_error *error) {
    double *ratio = field;
    return (unicycle_parse_number(text, ratio) && *ratio >= 1.0 && *ratio <= 100.0) ||
           unicycle_fail(error, "'%s' is not a number from 1 to 100", text);
}

static bool add_boot_fault(void *field, const char *text, unicycle_error *error) {
    fault_list *faults = field;
    if (faults->count == MAX_BOOT_FAULTS) {
        return unicycle_fail(error, "a run takes at most %d", MAX_BOOT_FAULTS);
    }
    faults->items[faults->count++] = text;
    return true;
}

static const unicycle_option board_options[] = {
    {"boot-fault", add_boot_fault, offsetof(board_request, boot_faults)},
    {"flash", unicycle_set_text, offsetof(board_request, run.paths.flash)},
    {"port", set_port, offsetof(board_request, on_st_link)},
    {"reaction-motor", set_wiring, offsetof(board_request, wiring.motors[UNICYCLE_REACTION])},
    {"rolling-motor", set_wiring, offsetof(board_request, wiring.motors[UNICYCLE_ROLLING])},
    {"battery-divider", set_divider, offsetof(board_request, wiring.battery_divider)},
    {"strict", unicycle_set_flag, offsetof(board_request, strict)},
    {"capture", unicycle_set_text, offsetof(board_request, run.paths.capture)},
    {0},
};

bool board_request_parse(int argc, char **argv, board_request *request, unicycle_error *error) {
    *request = (board_request){.run.plan = unicycle_plan_default()};
    const unicycle_option_group groups[] = {
        {unicycle_plan_options, &request->run.plan},
        {unicycle_plan_command_options, &request->run.plan},
        {unicycle_rig_option_table, &request->run.rig},
        {run_options, &request->run},
        {board_options, request},
        {0},
    };
    unicycle_operands operands;
    if (!unicycle_options_parse(argc, argv, groups, &operands, error)) {
        return false;
    }
    if (operands.count != 2) {
        return unicycle_fail(error, "give one firmware image and one robot file");
    }
    request->run.paths.firmware = operands.items[0];
    request->run.paths.robot = operands.items[1];
    return unicycle_rig_options_check(&request->run.rig, &request->run.plan, error);
}

static bool check_boot_fault(const board_request *request, const unicycle_robot *robot,
                             const char *text, unicycle_error *error) {
    unicycle_error cause;
    const bool fits =
        board_fault_is_known(text)
            ? board_fault_check(text, &cause) && board_fault_fits(text, robot, &cause)
            : unicycle_world_check_fault(robot, text, &cause) &&
                  unicycle_world_check_physics(request->run.plan.physics, text, &cause);
    return fits || unicycle_fail(error, "--boot-fault: %s", cause.text);
}

bool board_request_check(const board_request *request, const unicycle_robot *robot,
                         unicycle_error *error) {
    for (size_t i = 0; i < request->boot_faults.count; i++) {
        if (!check_boot_fault(request, robot, request->boot_faults.items[i], error)) {
            return false;
        }
    }
    unicycle_plan of_the_world = request->run.plan;
    of_the_world.event_count = 0;
    for (size_t i = 0; i < request->run.plan.event_count; i++) {
        const unicycle_event *event = &request->run.plan.events[i];
        if (event->kind != UNICYCLE_EVENT_FAULT || !board_fault_is_known(event->text)) {
            of_the_world.events[of_the_world.event_count++] = *event;
        } else if (!board_fault_check(event->text, error) ||
                   !board_fault_fits(event->text, robot, error)) {
            return false;
        }
    }
    return unicycle_plan_check(&of_the_world, robot, error);
}
