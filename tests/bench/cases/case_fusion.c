/* The gravity estimate from several accelerometers, up to ten times the usual two. */
#include "counter.h"

#include <math.h>
#include <stdbool.h>
#include <unicycle/fusion.h>

enum {
    MOST_IMUS = 20,
    FLOATS = UNICYCLE_FUSION_FLOATS(MOST_IMUS)
};

/* Fails unless sensors that all read the same give that reading. */
static bool measure(const char *name, size_t imus) {
    float positions_m[3 * MOST_IMUS];
    for (size_t i = 0; i < 3 * MOST_IMUS; i++) {
        positions_m[i] = counter_random(-0.1f, 0.1f);
    }
    float storage[FLOATS];
    unicycle_fusion fusion;
    bool right =
        unicycle_fusion_init(&fusion, storage, FLOATS, positions_m, imus, 0) == UNICYCLE_OK;
    tally estimates = {0};
    for (int round = 0; round < 100 && right; round++) {
        const float reading_mps2 = counter_random(-10.0f, 10.0f);
        float accels_mps2[3 * MOST_IMUS];
        for (size_t i = 0; i < 3 * MOST_IMUS; i++) {
            accels_mps2[i] = reading_mps2;
        }
        float gravity_mps2[3];
        COUNT(&estimates, unicycle_fusion_gravity(&fusion, accels_mps2, gravity_mps2));
        right = fabsf(gravity_mps2[2] - reading_mps2) < 1e-3f;
    }
    if (right) {
        tally_print(name, &estimates);
    }
    return right;
}

int main(void) {
    const bool right =
        measure("fusion2", 2) && measure("fusion8", 8) && measure("fusion20", MOST_IMUS);
    return right ? 0 : 1;
}
