/* The balancing app. This one file is built for every port. */
#include "robot_config.h" /* written by `unicycle design ROBOT.ini --header` */

#include <unicycle/port.h>
#include <unicycle/unicycle.h>

enum {
    CELLS = UNICYCLE_LOOP_CELLS(ROBOT_IMU_COUNT, ROBOT_LAYOUT, ROBOT_CRITIC)
};
static unicycle_cell memory[CELLS];

int main(int argc, char **argv) {
    const unicycle_hal *hal = NULL;
    unicycle_loop *loop = NULL;
    unicycle_status status = unicycle_port_open(&hal, &robot_config, argc, argv);
    if (status == UNICYCLE_OK) {
        status = unicycle_loop_init(&loop, memory, CELLS, &robot_config, hal);
    }

    /* A tick reads the sensors, balances, learns, drives the motors and serves the link. */
    while (status == UNICYCLE_OK && unicycle_loop_tick(loop)) {
        /* Your own work goes here: unicycle_loop_controller(loop) gives the state and takes
         * commands such as unicycle_controller_go_to(). */
    }
    return unicycle_port_close(status);
}
