/* The doubling algorithm finds P, and Newton's method removes its rounding error. See docs/rls.md.
 */
#include <unicycle/lqr.h>

#include "linear_check.h"
#include "matrix.h"

#include <float.h>
#include <string.h>

enum {
    /* A horizon of four million steps. Over a longer one, rounding can pass for stability. */
    MAX_DOUBLINGS = 22,
    MAX_NEWTON_STEPS = 12,
    MAX_GAIN_STEPS = 12
};

/* Sizes of a Newton step relative to P, and of a correction relative to K. */
#define SETTLED_STEP 1e-6f
#define ACCEPTED_STEP 1e-3f

/* The squared norm at which a transition matrix has died away. */
#define DECAYED 1e-12f

typedef struct solver {
    const unicycle_lqr_problem *problem;
    size_t n;
    size_t m;
    float *value;      /* P */
    float *transition; /* over the horizon so far */
    float *reach;      /* how cheaply the inputs move the state over it; B R^-1 B' for one step */
    float *cost;       /* of a starting state over it; Q for one step */
    float *square[4];  /* scratch, n x n */
    float *gain;       /* K */
    float *wide;       /* scratch, m x n */
    float *curvature;  /* scratch, m x m */
} solver;

static solver lay_out(const unicycle_lqr_problem *problem, float *work) {
    const size_t n = problem->system.states;
    const size_t m = problem->system.inputs;
    solver s = {.problem = problem, .n = n, .m = m};
    s.value = work;
    s.transition = s.value + n * n;
    s.reach = s.transition + n * n;
    s.cost = s.reach + n * n;
    for (size_t i = 0; i < 4; i++) {
        s.square[i] = s.cost + (i + 1) * n * n;
    }
    s.gain = s.square[3] + n * n;
    s.wide = s.gain + m * n;
    s.curvature = s.wide + m * n;
    return s;
}

static void copy(float *to, const float *from, size_t count) {
    memcpy(to, from, count * sizeof *to);
}

static void multiply(const solver *s, float *product, const float *a, const float *b) {
    unicycle_matrix_multiply(product, a, b, s->n, s->n, s->n);
}

static void transpose(float *to, const float *from, size_t rows, size_t columns) {
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < columns; j++) {
            to[j * rows + i] = from[i * columns + j];
        }
    }
}

/* sum += (term + term') / 2 */
static void add_symmetric_part(float *sum, const float *term, size_t size) {
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j < size; j++) {
            sum[i * size + j] += 0.5f * (term[i * size + j] + term[j * size + i]);
        }
    }
}

static float largest_magnitude(const float *values, size_t count) {
    float largest = 0.0f;
    for (size_t i = 0; i < count; i++) {
        largest = unicycle_max(largest, fabsf(values[i]));
    }
    return largest;
}

static bool is_symmetric(const float *a, size_t size) {
    const float rounding = 16.0f * FLT_EPSILON * largest_magnitude(a, size * size);
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j < i; j++) {
            if (fabsf(a[i * size + j] - a[j * size + i]) > rounding) {
                return false;
            }
        }
    }
    return true;
}

static bool is_semidefinite(const float *a, size_t size, float *scratch) {
    const float rounding = 16.0f * FLT_EPSILON * (float)size * largest_magnitude(a, size * size);
    copy(scratch, a, size * size);
    unicycle_matrix_add_diagonal(scratch, rounding + FLT_MIN, size);
    return unicycle_matrix_solve_definite(scratch, scratch, size, 0);
}

/* Checks the cost, and sets the horizon to one step. */
static unicycle_status start(const solver *s) {
    const unicycle_lqr_problem *problem = s->problem;
    if (!unicycle_all_finite(problem->state_cost, s->n * s->n) ||
        !unicycle_all_finite(problem->input_cost, s->m * s->m)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    if (!is_symmetric(problem->state_cost, s->n) || !is_symmetric(problem->input_cost, s->m) ||
        !is_semidefinite(problem->state_cost, s->n, s->square[0])) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    copy(s->curvature, problem->input_cost, s->m * s->m);
    transpose(s->wide, problem->system.b, s->n, s->m);
    if (!unicycle_matrix_solve_definite(s->curvature, s->wide, s->m, s->n)) {
        return UNICYCLE_ERROR_SINGULAR;
    }
    unicycle_matrix_multiply(s->reach, problem->system.b, s->wide, s->n, s->m, s->n);
    copy(s->transition, problem->system.a, s->n * s->n);
    copy(s->cost, problem->state_cost, s->n * s->n);
    return UNICYCLE_OK;
}

/* With A the transition, G the reach, H the cost and W = (I + G H)^-1 A:
 * G += A (I + G H)^-1 G A',  H += A' H W,  A = A W. */
static bool double_horizon(const solver *s) {
    float *coupling = s->square[0];
    float *steered = s->square[1]; /* W */
    float *partial = s->square[2];
    float *term = s->square[3];

    multiply(s, coupling, s->reach, s->cost);
    unicycle_matrix_add_diagonal(coupling, 1.0f, s->n);
    copy(partial, coupling, s->n * s->n);
    copy(steered, s->transition, s->n * s->n);
    copy(term, s->reach, s->n * s->n);
    if (!unicycle_matrix_solve(partial, steered, s->n, s->n) ||
        !unicycle_matrix_solve(coupling, term, s->n, s->n)) {
        return false;
    }
    multiply(s, partial, s->transition, term);
    transpose(coupling, s->transition, s->n, s->n);
    multiply(s, term, partial, coupling);
    add_symmetric_part(s->reach, term, s->n);

    multiply(s, partial, s->cost, steered);
    multiply(s, term, coupling, partial);
    add_symmetric_part(s->cost, term, s->n);

    multiply(s, term, s->transition, steered);
    copy(s->transition, term, s->n * s->n);
    return true;
}

/* Makes `cost` that of an endless horizon. Fails unless the state dies away. */
static bool extend_horizon(const solver *s) {
    for (int i = 0; i < MAX_DOUBLINGS && double_horizon(s); i++) {
        if (unicycle_dot(s->transition, s->transition, s->n * s->n) < DECAYED) {
            return unicycle_all_finite(s->cost, s->n * s->n);
        }
    }
    return false;
}

/* A sum of products, and what rounding has kept out of it. */
typedef struct precise_sum {
    float sum;
    float lost;
} precise_sum;

static void add_product(precise_sum *total, float a, float b) {
    const float term = fmaf(a, b, 0.0f); /* a plain product may be fused into the sum */
    const float next = total->sum + term;
    const float taken = next - total->sum;
    total->lost += fmaf(a, b, -term) + ((total->sum - (next - taken)) + (term - taken));
    total->sum = next;
}

/* Adds a times b, where b is a precise sum whose two parts lie at `index` of two arrays. */
static void add_precise_product(precise_sum *total, float a, const float *sums, const float *losses,
                                size_t index) {
    add_product(total, a, sums[index]);
    total->lost += a * losses[index];
}

/* An element of R K. If R is nearly singular, its terms cancel. */
static precise_sum input_cost_of_gain(const solver *s, size_t row, size_t column) {
    precise_sum total = {0};
    for (size_t k = 0; k < s->m; k++) {
        add_product(&total, s->problem->input_cost[row * s->m + k], s->gain[k * s->n + column]);
    }
    return total;
}

/* Leaves (R + B' P B)^-1 (B' P (A - B K) - R K) in `wide`: what K lacks. */
static bool find_gain_correction(const solver *s) {
    const unicycle_linear *system = &s->problem->system;
    float *closed = s->square[0];
    float *steered = s->square[1];
    unicycle_matrix_multiply_transposed(s->wide, system->b, s->value, s->m, s->n, s->n);
    unicycle_matrix_multiply(s->curvature, s->wide, system->b, s->m, s->n, s->m);
    unicycle_matrix_add(s->curvature, s->problem->input_cost, 1.0f, s->m * s->m);

    copy(closed, system->a, s->n * s->n);
    unicycle_matrix_multiply(steered, system->b, s->gain, s->n, s->m, s->n);
    unicycle_matrix_add(closed, steered, -1.0f, s->n * s->n);
    multiply(s, steered, s->value, closed);
    unicycle_matrix_multiply_transposed(s->wide, system->b, steered, s->m, s->n, s->n);
    for (size_t i = 0; i < s->m * s->n; i++) {
        const precise_sum cost = input_cost_of_gain(s, i / s->n, i % s->n);
        s->wide[i] = s->wide[i] - cost.sum - cost.lost;
    }
    return unicycle_matrix_solve_definite(s->curvature, s->wide, s->m, s->n);
}

/* K = (R + B' P B)^-1 B' P A, by iterative refinement. */
static bool update_gain(const solver *s) {
    const size_t count = s->m * s->n;
    memset(s->gain, 0, count * sizeof *s->gain);
    for (int step = 1; step <= MAX_GAIN_STEPS && find_gain_correction(s); step++) {
        unicycle_matrix_add(s->gain, s->wide, 1.0f, count);
        const float tolerance = step < MAX_GAIN_STEPS / 2 ? SETTLED_STEP : ACCEPTED_STEP;
        if (largest_magnitude(s->wide, count) <= tolerance * largest_magnitude(s->gain, count)) {
            return true;
        }
    }
    return false;
}

/* With I + E the closed loop: E as `transition` plus `reach`, and P E as the first two squares. */
static void find_closed_loop(const solver *s) {
    const unicycle_linear *system = &s->problem->system;
    const size_t n = s->n;
    for (size_t i = 0; i < n * n; i++) {
        precise_sum total = {system->a[i], 0.0f};
        add_product(&total, i % (n + 1) == 0 ? -1.0f : 0.0f, 1.0f);
        for (size_t k = 0; k < s->m; k++) {
            add_product(&total, -system->b[i / n * s->m + k], s->gain[k * n + i % n]);
        }
        s->transition[i] = total.sum + total.lost;
        s->reach[i] = total.lost - (s->transition[i] - total.sum);
    }
    for (size_t i = 0; i < n * n; i++) {
        precise_sum total = {0};
        for (size_t k = 0; k < n; k++) {
            add_precise_product(&total, s->value[i / n * n + k], s->transition, s->reach,
                                k * n + i % n);
        }
        s->square[0][i] = total.sum;
        s->square[1][i] = total.lost;
    }
}

/* Writes a column of Q + K' R K + P E + E' P + E' P E. */
static void find_residual(const solver *s, size_t column, float *residual) {
    const size_t n = s->n;
    for (size_t k = 0; k < s->m; k++) {
        const precise_sum element = input_cost_of_gain(s, k, column);
        s->wide[k] = element.sum;
        s->curvature[k] = element.lost;
    }
    for (size_t row = 0; row < n; row++) {
        precise_sum total = {s->problem->state_cost[row * n + column], 0.0f};
        for (size_t k = 0; k < s->m; k++) {
            add_precise_product(&total, s->gain[k * n + row], s->wide, s->curvature, k);
        }
        add_precise_product(&total, 1.0f, s->square[0], s->square[1], row * n + column);
        add_precise_product(&total, 1.0f, s->square[0], s->square[1], column * n + row);
        for (size_t k = 0; k < n; k++) {
            add_precise_product(&total, s->transition[k * n + row], s->square[0], s->square[1],
                                k * n + column);
            total.lost += s->reach[k * n + row] * s->square[0][k * n + column];
        }
        residual[row * n + column] = total.sum + total.lost;
    }
}

/* Sets one step of the closed loop, with the Riccati residual as its cost. The residual is a small
 * difference of large terms, and a slow pole sums its error many times, so it has precise sums. */
static void start_closed_loop(const solver *s) {
    const size_t count = s->n * s->n;
    find_closed_loop(s);
    for (size_t column = 0; column < s->n; column++) {
        find_residual(s, column, s->square[2]);
    }
    memset(s->cost, 0, count * sizeof *s->cost);
    add_symmetric_part(s->cost, s->square[2], s->n);
    unicycle_matrix_add_diagonal(s->transition, 1.0f, s->n);
    memset(s->reach, 0, count * sizeof *s->reach);
}

/* A Newton step is the residual summed along the closed loop, so it also proves the gain stable. */
static bool refine(const solver *s) {
    const size_t count = s->n * s->n;
    for (int step = 1; update_gain(s); step++) {
        start_closed_loop(s);
        if (!extend_horizon(s)) {
            return false;
        }
        const float tolerance = step < MAX_NEWTON_STEPS / 2 ? SETTLED_STEP : ACCEPTED_STEP;
        const bool settled =
            largest_magnitude(s->cost, count) <= tolerance * largest_magnitude(s->value, count);
        unicycle_matrix_add(s->value, s->cost, 1.0f, count);
        if (settled) {
            return update_gain(s);
        }
        if (step == MAX_NEWTON_STEPS) {
            return false;
        }
    }
    return false;
}

/* Doubling leaves alone an unstable mode that costs nothing. A little extra cost on every state
 * gives a stable gain to start from, and Newton's method takes that cost away again. */
static unicycle_status solve(const solver *s) {
    static const float extra_costs[] = {0.0f, 1e-8f, 1e-4f, 1.0f}; /* times the inverse reach */
    for (size_t i = 0; i < sizeof extra_costs / sizeof *extra_costs; i++) {
        const unicycle_status status = start(s);
        if (status != UNICYCLE_OK) {
            return status;
        }
        const float reach = largest_magnitude(s->reach, s->n * s->n);
        unicycle_matrix_add_diagonal(s->cost, extra_costs[i] / (reach + FLT_MIN), s->n);
        if (extend_horizon(s)) {
            copy(s->value, s->cost, s->n * s->n);
            if (refine(s)) {
                return UNICYCLE_OK;
            }
        }
    }
    return UNICYCLE_ERROR_NO_CONVERGENCE;
}

unicycle_status unicycle_lqr_solve(const unicycle_lqr_problem *problem, float *gain, float *value,
                                   float *work, size_t floats) {
    if (problem == NULL || problem->state_cost == NULL || problem->input_cost == NULL ||
        gain == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const unicycle_linear *system = &problem->system;
    unicycle_status status = unicycle_linear_check(
        system, work, floats, UNICYCLE_LQR_FLOATS(system->states, system->inputs));
    if (status != UNICYCLE_OK) {
        return status;
    }
    const solver s = lay_out(problem, work);
    status = solve(&s);
    if (status != UNICYCLE_OK) {
        return status;
    }
    copy(gain, s.gain, s.m * s.n);
    if (value != NULL) {
        copy(value, s.value, s.n * s.n);
    }
    return UNICYCLE_OK;
}
