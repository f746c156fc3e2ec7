/* The model-free learner of one axis, on an exact plant with friction. */
#include "check.h"
#include "config/scaling.h"
#include "learning/axis_temporal.h"
#include "qlearn/critic.h"

#include <math.h>
#include <string.h>
#include <unicycle/lqr.h>

#define FRICTION_DUTY 0.02f

/* The accelerations of a body and its reaction wheel, per angle, rate, speed and duty. */
static const float dynamics[2][4] = {{50.0f, 0.0f, 0.5f, -20.0f}, {-50.0f, 0.0f, -12.0f, 480.0f}};

typedef struct bench {
    unicycle_axis_control axis;
    unicycle_axis_policy policy;
    unicycle_axis_temporal learner;
    float storage[UNICYCLE_AXIS_TEMPORAL_FLOATS];
} bench;

static void start(bench *self) {
    unicycle_config config = unicycle_config_default();
    config.period_s = 0.005f;
    config.critic = UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE;
    config.wheels[UNICYCLE_ROLL].no_load_speed_radps = 40.0f;
    config.wheels[UNICYCLE_ROLL].counts_per_turn = 4096;
    config.wheels[UNICYCLE_ROLL].drive = UNICYCLE_DRIVE_BRAKE;
    memset(self, 0, sizeof *self);
    unicycle_axis_init(&self->axis, &config, UNICYCLE_ROLL);
    unicycle_axis_temporal_init(&self->learner, &config, UNICYCLE_ROLL, self->storage);
    self->axis.has_gain = true;
    unicycle_axis_set_polarity(&self->axis, 1.0f);
}

/* A fixed gain balances the plant, so that its samples do not depend on the policy. With `sticks`,
 * the encoder now and then reads nothing for some ticks. */
static void run(bench *self, bool sticks) {
    float x[3] = {0.0f};
    for (int tick = 0; tick < 2000; tick++) {
        const float duty = 12.0f * x[0] + 1.6f * x[1] + 0.045f * x[2] +
                           0.2f * *unicycle_qlearn_probe(&self->learner.qlearn);
        const float z[4] = {x[0], x[1], x[2], duty - FRICTION_DUTY * unicycle_sign(x[2])};
        x[0] += 0.005f * z[1];
        x[1] += 0.005f * unicycle_dot(dynamics[0], z, 4);
        x[2] += 0.005f * unicycle_dot(dynamics[1], z, 4);
        const unicycle_estimate estimate = {
            .angle_rad = {x[0]},
            .rate_radps = {x[1]},
            .wheel_speed_radps = {sticks && tick % 100 < 4 ? 0.0f : x[2]}};
        self->axis.effect = duty;
        unicycle_axis_observe(&self->axis, &self->policy, &estimate, UNICYCLE_ROLL);
        unicycle_learning_step step = {
            .task = UNICYCLE_TASK_LEARN, .usable = true, .careful = true};
        (void)unicycle_axis_temporal_step(&self->learner, &self->axis, &self->policy, &step);
    }
}

static void it_finds_the_discounted_riccati_gain_and_the_friction(void **state) {
    (void)state;
    static bench self;
    start(&self);
    run(&self, false);

    const float root = sqrtf(1.0f - 0.005f / HORIZON_S); /* gamma acts as its root on A and B */
    const float r = UNICYCLE_INPUT_COST;
    float a[9] = {root, root * 0.005f};
    float b[3] = {0.0f};
    float q[9] = {0.0f};
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 0; i > 0 && j < 3; j++) {
            a[3 * i + j] = root * ((i == j ? 1.0f : 0.0f) + 0.005f * dynamics[i - 1][j]);
            b[i] = root * 0.005f * dynamics[i - 1][3];
        }
        q[4 * i] = self.axis.scales[i] * self.axis.scales[i];
    }
    const unicycle_lqr_problem problem = {{3, 1, a, b}, q, &r};
    float gain[3];
    float work[UNICYCLE_LQR_FLOATS(3, 1)];
    assert_int_equal(unicycle_lqr_solve(&problem, gain, NULL, work, COUNT_OF(work)), UNICYCLE_OK);
    for (size_t i = 0; i < 3; i++) {
        assert_near(self.policy.gain[i] / gain[i], 1.0, 0.03);
    }
    assert_near(self.policy.friction_duty / FRICTION_DUTY, 1.0, 0.1);
    assert_false(unicycle_has_dynamics(&self.policy));
}

static void a_policys_dynamics_never_reach_its_kernel(void **state) {
    (void)state;
    static bench without;
    static bench with;
    start(&without);
    start(&with);
    memcpy(with.policy.dynamics, dynamics, sizeof dynamics);
    run(&without, true);
    run(&with, true);
    assert_true(with.learner.qlearn.kernel[0] > 2.0f); /* it has moved from the cost of one tick */
    assert_memory_equal(with.learner.qlearn.kernel, without.learner.qlearn.kernel,
                        16 * sizeof(float));
    assert_memory_equal(with.policy.dynamics, dynamics, sizeof dynamics);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_finds_the_discounted_riccati_gain_and_the_friction),
        cmocka_unit_test(a_policys_dynamics_never_reach_its_kernel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
