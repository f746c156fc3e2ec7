/* Notices, without probing, that an axis no longer behaves as it did after its last lesson.
 *
 * A robot that stands quietly shows little: its wheels stick, and its duty is mostly noise. Two
 * things can still be trusted. Whatever the motion, the motor's work ends up in friction. And when
 * something does stir the robot, the dynamics should predict its answer. No linear model fits real
 * parts, so each misfit is compared with its own past, and not with zero. */
#ifndef UNICYCLE_CHANGE_DETECTOR_H
#define UNICYCLE_CHANGE_DETECTOR_H

#include "../control/axis.h"

/* A relative misfit, measured in blocks. One push can spoil a block, but not several in a row. */
typedef struct unicycle_evidence {
    float error, size; /* sums over the block; the misfit is their ratio */
    float gathered_s;
    float blocks;         /* that the next two are the means of */
    float usual, scatter; /* the misfit, and its distance from that */
    int streak;           /* of unusual blocks, with the sign of their excess */
} unicycle_evidence;

/* An axis's motion over a few ticks. These sums obey the same dynamics as one tick does. */
typedef struct unicycle_stride {
    float length_s;
    float duty, lean_rad, speed_radps; /* summed over the ticks */
    float rate_radps;                  /* gained */
} unicycle_stride;

/* Start it zeroed. */
typedef struct unicycle_change_detector {
    unicycle_stride stride;
    float smoothed[2 * 3];
    unicycle_evidence friction, response;
    float watched_s; /* since the lesson */
    /* The policy as it was at the last alarm, and how much harder the next is to raise. */
    float alarm_response, alarm_friction;
    float caution;
} unicycle_change_detector;

/* Forgets what was usual, for a lesson is under way. */
void unicycle_change_detector_restart(unicycle_change_detector *detector);

/* Takes in the tick that has just ended. Returns whether the robot has changed. */
bool unicycle_change_detector_step(unicycle_change_detector *detector,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy);

#endif
