/* Tests a port against the HAL's contract, and sends the findings over its link. */
#include "robot_config.h"

#include <unicycle/conformance.h>
#include <unicycle/port.h>

static unicycle_storage_backup backup;

/* Also keeps a board that restarts after the test from wearing out its flash. */
static bool await_consent(const unicycle_hal *hal) {
    static const char question[] =
        "# Hold the robot still and press the button. The saved settings "
        "are erased and put back: keep the power on.\r\n";
    unicycle_inputs inputs = {0};
    bool asked = hal->link_write == NULL;
    bool released = false;
    while (hal->wait_tick(hal->context)) {
        hal->read(hal->context, &inputs);
        hal->write(hal->context, &(unicycle_outputs){.led = true});
        asked = asked || hal->link_write(hal->context, question, sizeof question - 1);
        if (inputs.button && released) {
            return true;
        }
        released = !inputs.button;
    }
    return false;
}

int main(int argc, char **argv) {
    const unicycle_hal *hal = NULL;
    const unicycle_status status = unicycle_port_open(&hal, &robot_config, argc, argv);
    bool passed = false;
    if (status == UNICYCLE_OK && await_consent(hal)) {
        const unicycle_conformance result = unicycle_conformance_run(hal, &robot_config, &backup);
        unicycle_conformance_send(hal, &result);
        passed = result.broken == 0;
    }
    const int code = unicycle_port_close(status);
    return code == 0 && !passed ? 1 : code;
}
