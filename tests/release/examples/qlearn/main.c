/* Learns to stabilise an unstable plant from its inputs and states alone. */
#include <stdio.h>
#include <unicycle/qlearn.h>

/* A pendulum at 50 Hz: angle and rate, driven by a torque. The learner never sees these numbers. */
static void plant(const float x[2], float u, float next[2]) {
    next[0] = x[0] + 0.02f * x[1];
    next[1] = x[1] + 0.02f * (20.0f * x[0] + 10.0f * u);
}

int main(void) {
    static float storage[UNICYCLE_QLEARN_FLOATS(2, 1, 0, UNICYCLE_CRITIC_TRANSITION)];
    unicycle_qlearn_config config = unicycle_qlearn_config_default();
    config.states = 2;
    unicycle_qlearn learner;
    const unicycle_status status =
        unicycle_qlearn_init(&learner, &config, storage, sizeof storage / sizeof *storage);
    if (status != UNICYCLE_OK) {
        fprintf(stderr, "error: %s\n", unicycle_status_message(status));
        return 1;
    }

    float x[2] = {0.01f, 0.0f};
    for (int step = 0; step <= 300; step++) {
        if (step % 30 == 0) {
            printf("step %3d  angle %7.3f  gain %6.3f %6.3f\n", step, x[0], learner.gain[0],
                   learner.gain[1]);
        }
        float u;
        float next[2];
        unicycle_qlearn_act(&learner, x, step < 150 ? 0.05f : 0.0f, &u);
        plant(x, u, next);
        unicycle_qlearn_observe(&learner, x, &u, NULL, next);
        x[0] = next[0];
        x[1] = next[1];
    }
    return 0;
}
