/* The constants of the controller's clock, checks and commands. A name ends in its unit. */
#ifndef UNICYCLE_CONTROLLER_TUNING_H
#define UNICYCLE_CONTROLLER_TUNING_H

/* Halfway between a tick on time and a missed one. A later tick is counted, and not learned from.
 */
#define LATE_TICK_PERIODS 1.5f
/* A tick that is later than this disarms. A small robot's lean grows threefold in this time. */
#define LONG_STALL_S 0.08f

/* The encoder check. A balancing wheel seldom rests for this long, and the check still ends within
 * a second. */
#define SILENT_S 0.3f
/* Each way: long against an IMU's delay, and too quick for a hand to follow. */
#define NUDGE_S 0.05f
/* The first is harmless on the strongest motor. */
#define FIRST_NUDGE_DUTY 0.03f
#define NUDGE_GROWTH 1.7f
/* By this time a wheel that was only stuck has been nudged free. */
#define DEAD_S 0.55f
/* A swing of the body's rate is well above a gyro's noise, once that is smoothed. */
#define SWING_RADPS 0.12f
#define SWING_SMOOTHING_S 0.008f
/* The nudges make 20 a second. */
#define HAND_SWINGS_PER_S 8.0f
#define CONVINCING_SWINGS 2.5f

/* The sign check. A wrong sign fells a robot within this time of arming, so it looks no further. */
#define SIGN_CHECK_S 5.0f
/* Beyond this a robot is far from linear, and may strike the floor. */
#define MAX_CHECKED_LEAN_RAD 0.3f
/* Each of two poles; hides the play of gears and an IMU's delay. */
#define SIGN_SMOOTHING_S 0.04f
/* A push does not reach the first. Friction and play seldom take a free robot below the second. */
#define CLEAR_CORRELATION 0.9f
#define FAIR_CORRELATION 0.45f
/* A motor and an encoder that are both reversed agree with each other, and only a correlation such
 * as this tells them from a quick hand. */
#define PERFECT_CORRELATION 0.975f
/* A reversed encoder lets its wheel run away. A hand rolls it more slowly than this. */
#define RUNAWAY_RADPS 2.0f
/* Of the body's acceleration that the wheel's should give. */
#define LEAST_WHEEL_SHARE 0.25f
#define MOST_WHEEL_SHARE 2.0f
/* Of the torque that a duty should give. Less is an error of the model, and a dead motor. */
#define LEAST_MOTOR_SHARE 0.05f

/* Larger commands are mistakes, and a float would no longer resolve a step towards them. */
#define MAX_DISTANCE_M 1e6f
#define MAX_TURN_RAD 1e3f
/* Any sane speed is taken, since the tuning's `max_speed_mps` limits it. */
#define MAX_SPEED_MPS 1e6f
/* So is any sane yaw rate, which the steering limits. */
#define MAX_COMMAND_RADPS 1e6f

#endif
