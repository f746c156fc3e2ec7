/* What the controller promises after every tick, whatever it was given. */
#ifndef TESTS_HOST_INVARIANTS_H
#define TESTS_HOST_INVARIANTS_H

#include <unicycle/controller.h>

/* Fails the test unless the motors are off or within their limits, and the settings are valid. */
void assert_invariants_hold(const unicycle_controller *controller, const unicycle_inputs *inputs,
                            const unicycle_outputs *outputs);

#endif
