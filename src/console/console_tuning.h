/* The constants of the console, the calibrations and the self-test.
 *
 * A name ends in its unit. One without a unit is a plain number. */
#ifndef UNICYCLE_CONSOLE_TUNING_H
#define UNICYCLE_CONSOLE_TUNING_H

/* ---- Commands ---- */

/* The most that a tick reads. 115200 baud brings 58 in 5 ms. */
#define READ_BYTES 64
/* While a motor may run, bytes wait at the port no longer than this, as they could be a `stop`. */
#define PATIENT_TICKS 20
/* A `speed` lapses unless it is repeated, so that a robot whose link is lost comes to rest. */
#define SPEED_LAPSE_S 1.0f

/* ---- Waiting for a person ---- */

/* A step that nobody attends to fails, so that the console is free again. */
#define STEP_LIMIT_S 60.0f
/* Readings are averaged over windows, which takes out noise and a hand's tremor. */
#define WINDOW_S 0.5f
/* Loose enough for a robot that is held in the hand: about a degree between windows. */
#define STILL_CHANGE_MPS2 0.2f
#define STILL_RATE_RADPS 0.5f
/* One still window may be a pause on the way to a pose. */
#define STILL_WINDOWS 2

/* ---- Calibration ---- */

/* The estimate settles until the first count of still windows, and is averaged until the second. */
#define LEVEL_SETTLED_WINDOWS 3
#define LEVEL_DONE_WINDOWS 9
/* More than a mounting error: the robot is not being held upright. */
#define LEVEL_LIMIT_RAD 0.3f
/* 26 degrees, for the hand's error and the offset's. */
#define POSE_COSINE 0.9f
/* Ample for the fit to converge. It takes one a tick. */
#define FIT_SWEEPS 100
/* A fit beyond these is of a broken sensor, or one that is set to another range. */
#define OFFSET_LIMIT_G 0.3f
#define SCALE_LIMIT 0.25f

/* ---- The self-test ---- */

/* 30 degrees, which a person who is asked for 45 surely passes. */
#define TILTED_COSINE 0.866f
/* A tilt by hand is good to about 10 degrees, so an IMU counts as turned from twice that. */
#define TURNED_DEG 20.0f
/* Half of the turn that is asked for. An encoder that has not shown it in time is dead. */
#define HAND_TURNS 0.5f
#define HAND_LIMIT_S 20.0f
/* A wheel that moves less in a window is at rest, though the hand that holds the robot is not. */
#define RESTING_TURNS 0.03f
/* The duty rises until the wheel has made a turn, so that a strong motor never gets much. */
#define RAMP_DUTY_PER_S 0.4f
#define RAMP_S 2.0f
/* More than handling the robot turns a wheel whose motor is dead. */
#define ALIVE_TURNS 0.25f
/* Each wheel then spins up, to this duty or speed, for a look at its no-load speed. */
#define SPIN_DUTY 0.5f
#define SPIN_SPEED_RADPS 100.0f
/* A motor that needed much duty for its first turn, as a coasting one does, gets this many times
 * that instead, so that what it wastes is a small part. */
#define SPIN_OF_TURN_DUTY 1.6f
/* It has settled once a window adds less than this share. If it takes longer, it is not judged. */
#define SETTLED_GAIN 0.03f
#define SPIN_LIMIT_S 6.0f
/* Friction, a driver's dead band and a flat battery all slow a wheel, so only a no-load speed that
 * is wrong by these factors is reported. Rpm for rad/s is 9.5. */
#define TOO_HIGH_FACTOR 3.0f
#define TOO_LOW_FACTOR 2.0f
/* A current input belongs to a motor if it rises clear of the noise and of the other input. */
#define CLEAR_CURRENT_A 0.015f
#define CLEAR_CURRENT_RATIO 3.0f

#endif
