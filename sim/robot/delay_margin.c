/* Frequencies are in radians a tick, and delays in ticks. */
#include "robot/delay_margin.h"

#include <complex.h>
#include <math.h>

#define LOWEST_FREQUENCY 1e-5

enum {
    STATES = UNICYCLE_AXIS_STATES,
    WORK_FLOATS = UNICYCLE_LINEAR_FLOATS(STATES, 1),
    SWEEP_STEPS = 1000,
    MAX_REFINEMENTS = 12
};

/* Polynomials in z - 1, which keep the digits of slow poles. */
typedef struct open_loop {
    double fraction;             /* of a tick, by which each duty is late */
    float whole[STATES + 1];     /* the numerator for a duty held through a tick */
    float remainder[STATES + 1]; /* for one held through what the fraction leaves of it */
    float denominator[STATES + 1];
} open_loop;

static bool discretise(const unicycle_model *model, float period_s, unicycle_model *discrete) {
    const unicycle_linear system = unicycle_model_system(model);
    float work[WORK_FLOATS];
    return unicycle_linear_discretise(&system, period_s, discrete->a, discrete->b, work,
                                      WORK_FLOATS) == UNICYCLE_OK;
}

static bool transfer(const float *a, const float *b, const float *gain, float *numerator,
                     float *denominator) {
    const unicycle_linear system = {STATES, 1, a, b};
    float work[WORK_FLOATS];
    return unicycle_linear_transfer(&system, 0, gain, numerator, denominator, work, WORK_FLOATS) ==
           UNICYCLE_OK;
}

static bool open_loop_of(const unicycle_model *model, const float *gain, float period_s,
                         open_loop *loop) {
    unicycle_model whole;
    unicycle_model remainder;
    if (!discretise(model, period_s, &whole) ||
        !discretise(model, (float)(period_s * (1.0 - loop->fraction)), &remainder)) {
        return false;
    }
    for (size_t i = 0; i < STATES; i++) {
        whole.a[i * STATES + i] -= 1.0f;
    }
    return transfer(whole.a, whole.b, gain, loop->whole, loop->denominator) &&
           transfer(whole.a, remainder.b, gain, loop->remainder, loop->denominator);
}

static double complex evaluate(const float *polynomial, double complex z) {
    double complex sum = 0.0;
    for (size_t i = 0; i <= STATES; i++) {
        sum = sum * (z - 1.0) + polynomial[i];
    }
    return sum;
}

/* The late loop's response, with the phase of a pure delay taken back out. What is left of the
 * fraction is that two duties share each tick. */
static double complex response_at(const open_loop *loop, double frequency) {
    const double complex z = cexp(I * frequency);
    const double complex now = evaluate(loop->remainder, z);
    const double complex previous = (evaluate(loop->whole, z) - now) / z;
    return (now + previous) / evaluate(loop->denominator, z) * cexp(I * frequency * loop->fraction);
}

/* The least delay that turns the response at some crossover onto -1. */
static double least_delay(const open_loop *loop) {
    const double step = pow(M_PI / LOWEST_FREQUENCY, 1.0 / SWEEP_STEPS);
    double delay = INFINITY;
    double previous = cabs(response_at(loop, LOWEST_FREQUENCY));
    for (int i = 1; i <= SWEEP_STEPS; i++) {
        const double frequency = LOWEST_FREQUENCY * pow(step, i);
        const double size = cabs(response_at(loop, frequency));
        if ((size > 1.0) != (previous > 1.0)) {
            const double crossover = frequency / pow(step, (size - 1.0) / (size - previous));
            delay = fmin(delay, (carg(response_at(loop, crossover)) + M_PI) / crossover);
        }
        previous = size;
    }
    return delay;
}

bool unicycle_delay_margin(const unicycle_model *model, const float *gain, float period_s,
                           double *margin_s) {
    /* The response depends a little on the answer's own fraction of a tick, so iterate. */
    double delay = 0.0;
    for (int i = 0; i < MAX_REFINEMENTS; i++) {
        open_loop loop = {.fraction = delay - floor(delay)};
        if (!open_loop_of(model, gain, period_s, &loop)) {
            return false;
        }
        const double previous = delay;
        delay = least_delay(&loop);
        if (isinf(delay) || fabs(delay - previous) < 1e-4 * delay) {
            break;
        }
    }
    *margin_s = delay * period_s;
    return true;
}
