/* What a user can tell the person to do, in a run whose plan has `takes_orders`. */
#ifndef UNICYCLE_SCENARIO_ORDERS_H
#define UNICYCLE_SCENARIO_ORDERS_H

#include "scenario/scenario.h"

/* Carries out an order such as "push 0.3,0". docs/sim.md lists them. */
bool unicycle_order(unicycle_scenario *scenario, const char *line, unicycle_error *error);

#endif
