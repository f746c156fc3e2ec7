/* Why the person of a simulated run gave up arming the robot. */
#ifndef TOOLS_RUN_ARMING_H
#define TOOLS_RUN_ARMING_H

#include "scenario/scenario.h"

/* Fails, naming `path`, if the robot never armed, and warns if it would not arm again. The reason
 * is the first of `blockers` besides the person's own finger on the button, or else `otherwise`. */
bool arming_check(const unicycle_scenario *scenario, const char *path, uint32_t blockers,
                  const char *otherwise, unicycle_error *error);

#endif
