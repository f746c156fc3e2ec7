/* What the controller promises after every tick, whatever it was given. */
#ifndef TESTS_HOST_PROMISES_H
#define TESTS_HOST_PROMISES_H

#include <unicycle/controller.h>

/* Fails the test unless the motors are off or within their limits, and the settings are valid. */
void assert_promises_kept(const unicycle_controller *controller, const unicycle_inputs *inputs,
                          const unicycle_outputs *outputs);

#endif
