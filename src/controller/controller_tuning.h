/* The constants of the controller's clock and commands. A name ends in its unit. */
#ifndef UNICYCLE_CONTROLLER_TUNING_H
#define UNICYCLE_CONTROLLER_TUNING_H

/* Halfway between a tick on time and a missed one. A later tick is counted, and not learned from.
 */
#define LATE_TICK_PERIODS 1.5f
/* A tick that is later than this disarms. A small robot's lean grows threefold in this time. */
#define LONG_STALL_S 0.08f

/* Larger commands are mistakes, and a float would no longer resolve a step towards them. */
#define MAX_DISTANCE_M 1e6f
#define MAX_TURN_RAD 1e3f
/* Any sane speed is taken, since the tuning's `max_speed_mps` limits it. */
#define MAX_SPEED_MPS 1e6f

#endif
