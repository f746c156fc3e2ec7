#include "sensors.h"

#include <math.h>
#include <stddef.h>

/* One count of each sensor. Its noise is up to one count either way. */
static const float count[UNICYCLE_CART_POLE_STATES] = {
    [UNICYCLE_CART_POSITION] = 0.001f, /* m */
    [UNICYCLE_CART_SPEED] = 0.01f,     /* m/s */
    [UNICYCLE_POLE_ANGLE] = 0.0015f,   /* rad: 4,096 counts a turn */
    [UNICYCLE_POLE_RATE] = 0.02f,      /* rad/s */
};

void read_sensors(const float *state, uint32_t *random, float *reading) {
    for (size_t i = 0; i < UNICYCLE_CART_POLE_STATES; i++) {
        *random = *random * 22695477U + 1U;
        const float noise = (float)(*random >> 8) / 8388608.0f - 1.0f;
        reading[i] = count[i] * roundf(state[i] / count[i] + noise);
    }
}
