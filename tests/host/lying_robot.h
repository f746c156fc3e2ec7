/* A robot that lies on the floor, for the tests of standing up. */
#ifndef TESTS_HOST_LYING_ROBOT_H
#define TESTS_HOST_LYING_ROBOT_H

#include "host_fixture.h"
#include "support/units.h"

#define REST_RAD (53.6 * UNICYCLE_RAD_PER_DEG)

/* The mini with torque drives, which rests at REST_RAD on each side. */
unicycle_robot lying_mini(unicycle_stand_up when);

/* `roll` and `pitch` are shares of the rest angles. */
host_fixture *lay_down(unicycle_robot robot, double roll, double pitch);

const unicycle_truth *truth_of(const host_fixture *bench);
bool is_getting_up(const host_fixture *bench);
bool stands(const host_fixture *bench);

/* Runs until two seconds after it has got up or given up. */
void let_it_try(host_fixture *bench);

#endif
