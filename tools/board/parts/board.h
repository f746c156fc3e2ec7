/* The robot's electronics: the chip, wired to the parts that join it to the simulated world. */
#ifndef TOOLS_BOARD_PARTS_BOARD_H
#define TOOLS_BOARD_PARTS_BOARD_H

#include "parts/analyser.h"
#include "parts/imus.h"
#include "parts/motor_driver.h"

/* True is on, or pressed. */
typedef struct panel {
    bool run_switch;
    bool log_switch;
    bool button;
} panel;

/* What the robot file does not say. All zeros is the original robot. */
typedef struct board_wiring {
    motor_wiring motors[UNICYCLE_AXES];
    double battery_divider; /* the battery's voltage over the pin's; 0 for none */
} board_wiring;

typedef struct board {
    board_wiring wiring;
    chip *chip;
    unicycle_world *world;
    board_imus imus;
    serial_line wifi;
    serial_line st_link;
    motor_driver driver;
    analyser analyser;

    panel panel;                    /* change it through board_set_panel() */
    uint64_t button_stuck_until_ns; /* a fault */
    uint16_t current_counts[UNICYCLE_AXES];
    uint64_t currents_stale_ns;
    motor_drive motors[UNICYCLE_AXES];
    unicycle_outputs outputs; /* as seen on the pins; the LED stays as it was over a reset */
} board;

/* Fails unless the board, so wired, can be that robot. */
bool board_fits(const unicycle_robot *robot, const board_wiring *wiring, const char *path,
                unicycle_error *error);

/* The board stays in place until it is closed, and the world stays the caller's. Fill the chip's
 * flash before the first run. */
bool board_open(board *self, unicycle_world *world, const board_wiring *wiring,
                unicycle_error *error);

/* Harmless on a zeroed board. */
void board_close(board *self);

/* Runs the chip and the world. False after a violation, which the chip then holds. */
bool board_run(board *self, uint64_t until_ns);
uint64_t board_now_ns(const board *self);

void board_set_panel(board *self, panel switches);

#endif
