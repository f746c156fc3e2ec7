/* Notices, without probing, that an axis no longer behaves as its policy says.
 *
 * A robot that stands quietly shows little: its wheels stick, and its duty is mostly noise. Two
 * things can still be trusted. Whatever the motion, the motor's work ends up in friction. And when
 * something does stir the robot, the fit should predict its answer. */
#ifndef UNICYCLE_CHANGE_DETECTOR_H
#define UNICYCLE_CHANGE_DETECTOR_H

#include <stdbool.h>

/* One tick, smoothed. */
typedef struct unicycle_change_sample {
    float torque;          /* less the known friction and the back-EMF, as a duty */
    float speed;           /* of the wheel, in encoder counts a tick */
    float expected_change; /* of the body's rate, from that torque */
    float error;           /* of the fit's prediction of that change */
} unicycle_change_sample;

/* Evidence that is gathered in blocks. One push can spoil a block, but not several in a row. */
typedef struct unicycle_evidence {
    float error;
    float tolerance;
    float gathered_s;
    int streak; /* of blocks whose error was too large, with the error's sign */
} unicycle_evidence;

/* Start it zeroed. */
typedef struct unicycle_change_detector {
    unicycle_evidence friction;
    unicycle_evidence response;
} unicycle_change_detector;

/* Returns whether the robot has changed. */
bool unicycle_change_detector_step(unicycle_change_detector *detector,
                                   const unicycle_change_sample *sample, float friction_duty,
                                   float period_s);

#endif
