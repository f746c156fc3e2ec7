#include "lying_robot.h"

#include "worlds.h"

#include <math.h>

unicycle_robot lying_mini(unicycle_stand_up when) {
    unicycle_robot robot = torque_driven_robot(MINI);
    robot.rest_rad[UNICYCLE_ROLL] = robot.rest_rad[UNICYCLE_PITCH] = REST_RAD;
    robot.stand_up = when;
    return robot;
}

const unicycle_truth *truth_of(const host_fixture *bench) {
    return unicycle_world_truth(bench->world);
}

host_fixture *lay_down(unicycle_robot robot, double roll, double pitch) {
    host_fixture *bench = host_fixture_open_robot(&robot, 1);
    unicycle_world_hold(bench->world, roll * robot.rest_rad[UNICYCLE_ROLL],
                        pitch * robot.rest_rad[UNICYCLE_PITCH], false, 0.0);
    unicycle_world_release(bench->world);
    host_fixture_run(bench, 2.5);
    return bench;
}

bool is_getting_up(const host_fixture *bench) {
    return bench->state->motion == UNICYCLE_MOTION_GETTING_UP;
}

bool stands(const host_fixture *bench) {
    const double *angle_rad = truth_of(bench)->angle_rad;
    return bench->state->armed && !is_getting_up(bench) && hypot(angle_rad[0], angle_rad[1]) < 0.1;
}

void let_it_try(host_fixture *bench) {
    for (int ticks = 0; is_getting_up(bench); ticks++) {
        assert_true(ticks * bench->robot.period_s < 60.0);
        host_fixture_tick(bench);
    }
    host_fixture_run(bench, 2.0);
}
