/* Faults of the board itself, named as the world's are: "NAME" or "NAME=VALUE". */
#ifndef TOOLS_BOARD_PARTS_FAULTS_H
#define TOOLS_BOARD_PARTS_FAULTS_H

#include "parts/board.h"

#include <stdio.h>

/* Whether the name is one of the board's faults, and not the world's. */
bool board_fault_is_known(const char *text);

/* Whether board_fault() would take it. */
bool board_fault_check(const char *text, unicycle_error *error);

/* Fails if the robot lacks the part that a known fault strikes. */
bool board_fault_fits(const char *text, const unicycle_robot *robot, unicycle_error *error);

/* Starts a fault that has passed the check. */
void board_fault(board *self, const char *text);

/* Makes the main program spin for a while, or for good with NEVER. Interrupts are still served. */
void board_stall(board *self, uint64_t until_ns);

/* A line for each fault. */
void board_faults_print(FILE *stream);

#endif
