/* How well a robot stood, judged from the simulator's truth. */
#ifndef UNICYCLE_SCENARIO_SCORE_H
#define UNICYCLE_SCENARIO_SCORE_H

#include "world/world.h"

/* Tilt is the length of the vector (roll, pitch). */
typedef struct unicycle_tilt_sum {
    double angles_rad[UNICYCLE_AXES];
    double squares_rad2;
    uint64_t ticks;
} unicycle_tilt_sum;

typedef struct unicycle_score {
    unsigned falls;
    double last_fall_s;     /* 0 without a fall */
    unsigned other_disarms; /* near upright, or in the hand */
    double last_disarm_s;   /* of either kind; 0 without one */
    unsigned stand_ups;     /* times that it got up from the floor by itself */
    double last_stand_up_s; /* 0 without one */
    unicycle_tilt_sum tilt;
    unicycle_tilt_sum late_tilt; /* over the second half of the planned time */
    double top_wheel_speed_radps[UNICYCLE_AXES];
    double
        cost; /* the sum of the squared scaled states and 4 duty^2; under pushes, the push score */
    unicycle_truth last; /* of the latest tick */
} unicycle_score;

void unicycle_score_tick(unicycle_score *score, const unicycle_world *world,
                         const float duty[UNICYCLE_AXES], bool late);

double unicycle_tilt_rad(const unicycle_truth *truth);

/* 0 over no ticks. */
double unicycle_tilt_rms_deg(const unicycle_tilt_sum *sum);

/* The same about the mean tilt, which an offset balance point does not raise. */
double unicycle_sway_deg(const unicycle_tilt_sum *sum);

#endif
