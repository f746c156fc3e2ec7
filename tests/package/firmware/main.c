/* Returns 0 if the minimal port conforms, and the controller then arms and drives a motor. */
#include "observed.h"

#include <unicycle/conformance.h>
#include <unicycle/port.h>
#include <unicycle/unicycle.h>

enum {
    CELLS = UNICYCLE_LOOP_CELLS(1, UNICYCLE_LAYOUT_AXES, UNICYCLE_CRITIC_TRANSITION),
    TICKS = 1000
};
enum {
    NO_PORT = 1,
    DOES_NOT_CONFORM,
    NO_LOOP,
    NEVER_DROVE
};
static unicycle_cell memory[CELLS];

int main(void) {
    unicycle_config config = unicycle_config_default();
    config.wheel_radius_m = 0.05f;
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        config.wheels[wheel].counts_per_turn = 1000;
        config.wheels[wheel].no_load_speed_radps = 30.0f;
    }
    const unicycle_hal *hal = NULL;
    if (unicycle_port_open(&hal, &config, 0, NULL) != UNICYCLE_OK) {
        return NO_PORT;
    }
    if (unicycle_conformance_run(hal, &config, NULL).broken != 0 || observed.motors_were_on) {
        return DOES_NOT_CONFORM;
    }
    unicycle_loop *loop = NULL;
    if (unicycle_loop_init(&loop, memory, CELLS, &config, hal) != UNICYCLE_OK) {
        return NO_LOOP;
    }
    for (int tick = 0; tick < TICKS; tick++) {
        unicycle_loop_tick(loop);
    }
    return observed.motors_were_on && observed.duty_was_set ? 0 : NEVER_DROVE;
}
