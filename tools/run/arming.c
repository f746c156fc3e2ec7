#include "run/arming.h"

#include <unicycle/state.h>

bool arming_check(const unicycle_scenario *scenario, const char *path, uint32_t blockers,
                  const char *otherwise, unicycle_error *error) {
    if (scenario->phase != UNICYCLE_PHASE_GAVE_UP) {
        return true;
    }
    const uint32_t lasting = blockers & ~(uint32_t)UNICYCLE_BLOCKER_BUTTON_HELD;
    const char *why = lasting ? unicycle_blocker_message(lasting & (0U - lasting)) : otherwise;
    if (unicycle_scenario_never_armed(scenario)) {
        return unicycle_fail(error, "%s: the robot did not arm in %d s: %s", path,
                             UNICYCLE_ARMING_PATIENCE_S, why);
    }
    fprintf(stderr, "warning: the run ends at %.2f s, as the robot would not arm again: %s\n",
            scenario->time_s, why);
    return true;
}
