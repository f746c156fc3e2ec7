/* The constants of getting up from the floor. A name ends in its unit. */
#ifndef UNICYCLE_STAND_UP_TUNING_H
#define UNICYCLE_STAND_UP_TUNING_H

/* ---- Lying on the floor ---- */

#define USUAL_TRIES 3U
/* A fall sooner than this after getting up was a miss, and does not earn fresh tries. */
#define PROVEN_S 5.0f
/* From a rest angle: the errors of the file, of a mounting and of an accelerometer. */
#define REST_TOLERANCE_RAD 0.12f
/* A floor holds a robot stiller than a hand does. The rates are smoothed against gyro noise. */
#define STILL_RADPS 0.03f
#define STILL_SMOOTHING_S 0.1f
/* The rolling wheel counts with this share of its speed, as the robot may be sliding along. */
#define WHEEL_SHARE 0.1f
/* An unbalanced flywheel rattles the robot, so while it spins up only the angles are watched. */
#define MOVED_RAD 0.07f
/* After a fall it has to lie still for the first time, within the second. */
#define LANDED_S 0.5f
#define LANDING_LIMIT_S 8.0f
/* By then the estimate has got over the impact, and drifts by less than this. */
#define SETTLED_RAD 0.02f
/* Long enough to take a finger off the button and a hand away. */
#define WARNING_S 2.0f
#define BLINK_S 0.1f

/* ---- Spinning up ---- */

/* Of the torque that would lift the robot, so that it stays down whichever way that acts. */
#define SPIN_UP_OF_LIFT 0.4f
/* Of the top speed. A voltage drive would need long for more. */
#define FASTEST_SPIN 0.8f
#define SPIN_UP_LIMIT_S 4.0f
/* By then the flywheel must have speeded up the right way. */
#define ANSWER_LIMIT_S 0.15f

/* ---- The kick ---- */

/* The rolling wheel gets this many times the torque that lifts the linear model, since more would
 * only make the tyre slip. */
#define PITCH_OF_LIFT 2.0f
/* A miss makes the next kick stronger or weaker by up to this share. */
#define MOST_CORRECTION 0.3f
/* A kick has brought the robot upright if it got within this. */
#define UP_RAD 0.12f
/* A robot that has not risen by this angle in this time will not. */
#define LIFTED_RAD 0.02f
#define LIFT_LIMIT_S 0.15f
/* It has missed once it sinks back by this share of a rest angle, or takes this long. */
#define SETBACK_OF_REST 0.45f
#define RISE_LIMIT_S 3.0f
/* It stands once it has been within half the safety angle and this rate for this long. */
#define CALM_RADPS 1.0f
#define CALM_S 0.1f

/* ---- The hop, which measures an axis that has no dynamics ---- */

/* The duty starts harmlessly, and grows e-fold in this time, before a flywheel can run away. */
#define FIRST_HOP_DUTY 0.03f
#define HOP_GROWTH_S 0.05f
/* An axis that has yet to hop is tipped over with this, while the flywheel stops in this
 * time. */
#define TIPPING_DUTY 0.2f
#define STOPPING_S 0.03f
/* The wheel has shown which way it turns, and the body that it has left the floor. */
#define TURNING_RADPS 3.0f
#define AIRBORNE_RADPS 0.5f
/* The motor is cut at this share of the way up. Samples are left out while the IMUs catch up. */
#define HOP_OF_REST 0.1f
#define CATCH_UP_S 0.016f
#define HOP_LIMIT_S 0.6f
/* The first gain responds this many times faster than the axis topples, and slows the flywheel at
 * this rate. That is mild enough for a model that is out by half, with its delay unknown. */
#define FIRST_GAIN_OF_TOPPLING 4.0f
#define FIRST_SLOWING_PER_S 1.5f

#endif
