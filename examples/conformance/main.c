/* Tests a port against the HAL's contract, and sends the findings over its link.
 * Without a link, the LED shows them. */
#include "robot_config.h"

#include <unicycle/conformance.h>
#include <unicycle/port.h>

enum {
    BEATS_PER_S = 4
};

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

/* A pass is a slow, even blink. A failure is a burst of flashes that count to the first rule that
 * is broken, and then a pause. */
static bool is_lit(uint32_t broken, uint32_t beat) {
    if (broken == 0) {
        return beat / BEATS_PER_S % 2 == 0;
    }
    uint32_t rule = 1;
    for (; (broken & 1u) == 0; broken >>= 1) {
        rule++;
    }
    const uint32_t place = beat % (2 * rule + 2 * BEATS_PER_S);
    return place < 2 * rule && place % 2 == 0;
}

static void blink_for_ever(const unicycle_hal *hal, uint32_t broken) {
    while (hal->wait_tick(hal->context)) {
        const uint32_t beat = (uint32_t)hal->now_us(hal->context) / (1000000 / BEATS_PER_S);
        hal->write(hal->context, &(unicycle_outputs){.led = is_lit(broken, beat)});
    }
}

int main(int argc, char **argv) {
    const unicycle_hal *hal = NULL;
    const unicycle_status status = unicycle_port_open(&hal, &robot_config, argc, argv);
    bool passed = false;
    if (status == UNICYCLE_OK && await_consent(hal)) {
        const unicycle_conformance result = unicycle_conformance_run(hal, &robot_config, &backup);
        unicycle_conformance_send(hal, &result);
        passed = result.broken == 0;
        if (hal->link_write == NULL) {
            blink_for_ever(hal, result.broken);
        }
    }
    const int code = unicycle_port_close(status);
    return code == 0 && !passed ? 1 : code;
}
