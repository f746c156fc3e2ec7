/* Tells free, plain balancing from everything else: bad samples, large leans, and hands. */
#ifndef UNICYCLE_SCREEN_H
#define UNICYCLE_SCREEN_H

#include "../control/axis.h"

typedef struct unicycle_screen {
    float blind_s; /* nothing passes for this much longer */
    float held_s;
    float saturated_s; /* without a break */
    bool let_go;       /* the robot has moved since it was armed */
} unicycle_screen;

void unicycle_screen_start(unicycle_screen *screen);

/* Whether the learner may see the tick that has just ended. */
bool unicycle_screen_passes(unicycle_screen *screen, const unicycle_estimate *estimate,
                            bool suspect, float period_s);

/* Whether the robot is held, lifted or blocked. Call it once the duties are in force. */
bool unicycle_screen_is_held(unicycle_screen *screen,
                             const unicycle_axis_control axes[UNICYCLE_AXES],
                             const unicycle_estimate *estimate);

#endif
