/* Notices that the robot leans against something on its way, however near to the goal.
 *
 * An obstacle looks like an error of the balance point, and the trim leans the robot ever further
 * into it. A free robot would move towards its goal in answer, so one that does not is blocked.
 * The trim goes on trying, since it alone can free a robot that only seemed to be. */
#ifndef UNICYCLE_OBSTACLE_DETECTOR_H
#define UNICYCLE_OBSTACLE_DETECTOR_H

#include <stdbool.h>

/* Start it zeroed. */
typedef struct unicycle_obstacle_detector {
    float direction;   /* in which the robot wants to go: 1 or -1 */
    float place_m;     /* where it last made headway */
    float balance_rad; /* the trim then */
    float waited_s;
    float later_rad; /* the trim once the robot has had time to answer that one */
    bool blocked;
} unicycle_obstacle_detector;

/* `lag_m` is how far the robot is behind where it should be. Takes back what the trim has gained
 * against an obstacle. */
void unicycle_obstacle_detector_step(unicycle_obstacle_detector *detector, float distance_m,
                                     float lag_m, float period_s, float *balance_rad);

#endif
