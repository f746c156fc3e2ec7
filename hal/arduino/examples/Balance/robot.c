#include "robot.h"

#include <string.h>

#ifdef __AVR__ /* which copies every other constant into its RAM */
#include <avr/pgmspace.h>
static const unicycle_config robot_config PROGMEM;
#define copy_from_flash memcpy_P
#else
#define copy_from_flash memcpy
#endif

#include "robot_config.h"

enum {
    CELLS = UNICYCLE_CONTROLLER_CELLS(ROBOT_IMU_COUNT, ROBOT_LAYOUT, ROBOT_CRITIC)
};
static unicycle_cell memory[CELLS];

float robot_period_s;

/* Inlined into main(), the copy would stay on the stack for good. */
__attribute__((noinline)) unicycle_status robot_start(unicycle_controller **controller) {
    unicycle_config config;
    copy_from_flash(&config, &robot_config, sizeof config);
    robot_period_s = config.period_s;
    return unicycle_controller_init(controller, memory, CELLS, &config);
}
