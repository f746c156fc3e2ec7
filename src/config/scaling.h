/* The cost that every policy minimises: the squared scaled states plus INPUT_COST duty^2. */
#ifndef UNICYCLE_SCALING_H
#define UNICYCLE_SCALING_H

#define UNICYCLE_ANGLE_UNIT_RAD 0.1f
#define UNICYCLE_RATE_UNIT_RADPS 1.0f
#define UNICYCLE_SPEED_UNIT_OF_NO_LOAD 0.5f
#define UNICYCLE_INPUT_COST 4.0f

#define UNICYCLE_MAX_STIFFNESS 2.0f

/* An axis with this stiffness counts its duty in these units. */
static inline float unicycle_duty_unit(float stiffness) {
    return stiffness < 0.0f ? 1.0f / (1.0f - stiffness) : 1.0f + stiffness;
}

#endif
