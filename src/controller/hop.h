/* Measures an axis of a robot that lies on the floor and has no model of it.
 *
 * The wheel is nudged, to see which way it turns. Then a growing torque lifts the robot a little,
 * and it falls back. While it is in the air, both rows of the dynamics are fitted to
 *
 *     acceleration = per_lean sin(angle) + per_duty duty
 */
#ifndef UNICYCLE_HOP_H
#define UNICYCLE_HOP_H

#include "../control/axis.h"

typedef enum unicycle_hop_stage {
    UNICYCLE_HOP_NUDGING,
    UNICYCLE_HOP_PRESSING,
    UNICYCLE_HOP_LIFTING,
    UNICYCLE_HOP_COASTING,
    UNICYCLE_HOP_OVER
} unicycle_hop_stage;

/* All zeros is the start. */
typedef struct unicycle_hop {
    unicycle_hop_stage stage;
    float stage_s;
    float torque; /* as a duty at rest */
    float first_speed_radps;
    float polarity; /* as an axis's */
    /* The sums of sin(angle) and of the torque, each times both of them and the two accelerations.
     */
    float sums[2][4];
} unicycle_hop;

/* After unicycle_axis_observe(), for a robot that lay at `rest_rad`. Sets the axis's polarity, and
 * returns the torque for this tick. */
float unicycle_hop_step(unicycle_hop *hop, unicycle_axis_control *axis, float rest_rad);

/* Writes the dynamics, and a first gain if there is none. Returns false, and writes nothing, unless
 * the hop showed a pendulum that the motor can move. `index` is the axis. */
bool unicycle_hop_conclude(const unicycle_hop *hop, const unicycle_axis_control *axis, size_t index,
                           unicycle_axis_policy *policy);

#endif
