#include "responses.h"

#include <string.h>
#include <unicycle/linear.h>

#define PERIOD_S 0.01f

enum {
    STATES = UNICYCLE_CART_POLE_STATES,
    FLOATS = UNICYCLE_LINEAR_FLOATS(STATES, 1),
    FIRST_PUSHED_STEP = 100,
    LAST_STEP = 200
};

typedef struct linear_form {
    float a[STATES * STATES];
    float b[STATES];
    float state[STATES];
} linear_form;

static float dot(const float *row, const float *state) {
    float sum = 0.0f;
    for (size_t i = 0; i < STATES; i++) {
        sum += row[i] * state[i];
    }
    return sum;
}

/* To run a transfer function, take as states the derivatives of v = force / denominator, the
 * highest first. An output is then its numerator applied to v. */
static void realise(const float *denominator, linear_form *form) {
    for (size_t i = 0; i < STATES; i++) {
        form->a[i] = -denominator[i + 1];
    }
    for (size_t i = 1; i < STATES; i++) {
        form->a[i * STATES + i - 1] = 1.0f;
    }
    form->b[0] = 1.0f;
}

static unicycle_status discretise(linear_form *form) {
    const unicycle_linear system = {STATES, 1, form->a, form->b};
    float work[FLOATS];
    return unicycle_linear_discretise(&system, PERIOD_S, form->a, form->b, work, FLOATS);
}

static void advance(linear_form *form, float force_n) {
    float next[STATES];
    for (size_t i = 0; i < STATES; i++) {
        next[i] = dot(&form->a[i * STATES], form->state) + form->b[i] * force_n;
    }
    memcpy(form->state, next, sizeof next);
}

unicycle_status write_step_responses(const unicycle_cart_pole *plant, FILE *csv) {
    float nonlinear[STATES] = {0};
    linear_form space = {0};
    linear_form realised = {0};
    unicycle_cart_pole_transfer transfer;
    if (unicycle_cart_pole_linearise(plant, space.a, space.b) != UNICYCLE_OK ||
        unicycle_cart_pole_transfer_functions(plant, &transfer) != UNICYCLE_OK) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    realise(transfer.denominator, &realised);
    unicycle_status status = discretise(&space);
    if (status == UNICYCLE_OK) {
        status = discretise(&realised);
    }

    fputs("time_s,force_n,nonlinear_x_m,nonlinear_angle_rad,state_space_x_m,state_space_angle_rad,"
          "transfer_x_m,transfer_angle_rad\n",
          csv);
    for (int step = 0; step <= LAST_STEP && status == UNICYCLE_OK; step++) {
        const float force_n = step < FIRST_PUSHED_STEP ? 0.0f : 0.2f;
        fprintf(csv, "%.2f,%g,%.7g,%.7g,%.7g,%.7g,%.7g,%.7g\n", (float)step * PERIOD_S, force_n,
                nonlinear[UNICYCLE_CART_POSITION], nonlinear[UNICYCLE_POLE_ANGLE],
                space.state[UNICYCLE_CART_POSITION], space.state[UNICYCLE_POLE_ANGLE],
                dot(transfer.position + 1, realised.state),
                dot(transfer.angle + 1, realised.state));
        status = unicycle_cart_pole_step(plant, force_n, PERIOD_S, nonlinear);
        advance(&space, force_n);
        advance(&realised, force_n);
    }
    return status;
}
