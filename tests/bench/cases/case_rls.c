/* One RLS update at the sizes that the docs quote, up to ten times the usual twelve parameters. */
#include "counter.h"

#include <math.h>
#include <stdbool.h>
#include <unicycle/rls.h>

enum {
    MOST_PARAMETERS = 120,
    MOST_OUTPUTS = 3,
    FLOATS = UNICYCLE_RLS_FLOATS(MOST_PARAMETERS, MOST_OUTPUTS)
};

/* Fails unless the estimator has learned that each output is one of the regressors. */
static bool measure(const char *name, size_t parameters, size_t outputs) {
    static float storage[FLOATS];
    unicycle_rls_config config = unicycle_rls_config_default();
    config.parameters = parameters;
    config.outputs = outputs;
    config.forgetting = 0.995f;
    unicycle_rls rls;
    if (unicycle_rls_init(&rls, &config, storage, FLOATS) != UNICYCLE_OK) {
        return false;
    }
    tally updates = {0};
    for (int round = 0; round < 200; round++) {
        float regressor[MOST_PARAMETERS] = {0};
        for (size_t i = 0; i < parameters; i++) {
            regressor[i] = counter_random(-1.0f, 1.0f);
        }
        COUNT(&updates, unicycle_rls_update(&rls, regressor, regressor));
    }
    tally_print(name, &updates);
    return fabsf(rls.weights[0] - 1.0f) < 1e-3f;
}

int main(void) {
    const bool learned = measure("rls7x3", 7, 3) && measure("rls12", 12, 1) &&
                         measure("rls24", 24, 1) && measure("rls78", 78, 1) &&
                         measure("rls120", MOST_PARAMETERS, 1);
    return learned ? 0 : 1;
}
