/* A run in words. */
#ifndef UNICYCLE_SCENARIO_SUMMARY_H
#define UNICYCLE_SCENARIO_SUMMARY_H

#include "scenario/scenario.h"

/* The score, in a few lines. */
void unicycle_summary_print(FILE *stream, const unicycle_scenario *scenario);

/* Warns of each event that is planned for after the end. */
void unicycle_summary_warn_of_late_events(FILE *stream, const unicycle_plan *plan);

/* A line that the robot sent, with a plain line end. */
void unicycle_summary_print_line(FILE *stream, const char *bytes, size_t count);

#endif
