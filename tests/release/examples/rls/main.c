/* Finds a motor's resistance and back-EMF constant from V = R i + k_e w, while the motor warms. */
#include <math.h>
#include <stdio.h>
#include <unicycle/rls.h>

int main(void) {
    unicycle_rls_config config = unicycle_rls_config_default();
    config.parameters = 2;
    config.forgetting = 0.98f; /* remember about 50 samples */

    unicycle_rls rls;
    float storage[UNICYCLE_RLS_FLOATS(2, 1)];
    const unicycle_status status =
        unicycle_rls_init(&rls, &config, storage, sizeof storage / sizeof *storage);
    if (status != UNICYCLE_OK) {
        fprintf(stderr, "error: %s\n", unicycle_status_message(status));
        return 1;
    }

    for (int sample = 1; sample <= 1000; sample++) {
        const float resistance_ohm = sample <= 500 ? 4.0f : 5.0f;
        const float current_a = sinf(0.3f * (float)sample);
        const float speed_radps = 20.0f * cosf(0.07f * (float)sample);
        const float voltage_v = resistance_ohm * current_a + 0.2f * speed_radps;

        const float regressor[] = {current_a, speed_radps};
        unicycle_rls_update(&rls, regressor, &voltage_v);
        if (sample % 100 == 0) {
            printf("sample %4d: R = %.3f ohm (true %.3f), k_e = %.4f V s/rad\n", sample,
                   rls.weights[0], resistance_ohm, rls.weights[1]);
        }
    }
    return 0;
}
