/* What a winding's inductance does to a coasting drive. docs/simulator.md derives it. */
#ifndef UNICYCLE_ROBOT_WINDING_H
#define UNICYCLE_ROBOT_WINDING_H

/* The mean current over a period of the PWM, as a share of the stall current. `supply` and
 * `back_emf` are shares of the nominal supply, and `periods` is L / R over the period. */
double unicycle_winding_mean_current(double duty, double supply, double back_emf, double periods);

#endif
