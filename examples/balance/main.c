/* The balancing app. This one file is built for every port. */
#include "robot_config.h" /* written by `unicycle design ROBOT.ini --header` */

#include <unicycle/port.h>
#include <unicycle/unicycle.h>

enum {
    CELLS = UNICYCLE_LOOP_CELLS(ROBOT_IMU_COUNT, ROBOT_LAYOUT, ROBOT_CRITIC)
};
static unicycle_cell memory[CELLS];

static unicycle_status start(unicycle_loop **loop, int argc, char **argv) {
    const unicycle_config config = robot_config();
    const unicycle_hal *hal = NULL;
    const unicycle_status status = unicycle_port_open(&hal, &config, argc, argv);
    return status == UNICYCLE_OK ? unicycle_loop_init(loop, memory, CELLS, &config, hal) : status;
}

int main(int argc, char **argv) {
    unicycle_loop *loop = NULL;
    const unicycle_status status = start(&loop, argc, argv);

    /* A tick reads the sensors, balances, learns, drives the motors and serves the link. */
    while (status == UNICYCLE_OK && unicycle_loop_tick(loop)) {
        /* Your own work goes here: unicycle_loop_controller(loop) gives the state and takes
         * commands such as unicycle_controller_go_to(). */
    }
    return unicycle_port_close(status);
}
