/* Rounding makes a mode that is out of reach look reached, and the more so the faster it is. So the
 * rank in float is checked in two ways. See docs/rls.md. */
#include <unicycle/linear.h>

#include "hessenberg.h"
#include "linear_check.h"
#include "matrix.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

/* Of a vector's length, what must be new for it to count as another direction. */
#define NEW_DIRECTION 2e-5f

/* A direction is rounding error if a change of the system by this share moves it so far. */
#define PERTURBATION (8.0f * FLT_EPSILON)
#define MOVED 0.5f

/* Both are below 2^16, so a residue fits in a float and a product in 32 bits. */
static const uint32_t primes[] = {65371, 65357};

/* The first rows of `basis` are the inputs' own directions in the joined system. */
static void start_basis(float *basis, size_t size, size_t inputs) {
    memset(basis, 0, inputs * size * sizeof *basis);
    for (size_t i = 0; i < inputs; i++) {
        basis[i * size + size - inputs + i] = 1.0f;
    }
}

/* A float is a whole number times a power of two, and so has an exact residue. All are taken times
 * one power of two, which changes no rank. */
static uint32_t residue(float value, uint32_t prime) {
    int exponent = 0;
    uint32_t result = (uint32_t)ldexpf(frexpf(fabsf(value), &exponent), FLT_MANT_DIG) % prime;
    for (int i = FLT_MIN_EXP - FLT_MANT_DIG; i < exponent && result != 0; i++) {
        result = 2 * result % prime;
    }
    return value < 0.0f ? (prime - result) % prime : result;
}

static size_t first_nonzero(const float *row, size_t size) {
    size_t i = 0;
    while (i < size && row[i] == 0.0f) {
        i++;
    }
    return i;
}

/* Makes `candidate` zero where `row` has its first element, without dividing. */
static void eliminate(float *candidate, const float *row, size_t size, uint32_t prime) {
    const size_t pivot = first_nonzero(row, size);
    const uint32_t factor = prime - (uint32_t)candidate[pivot];
    for (size_t k = 0; k < size; k++) {
        const uint32_t kept = (uint32_t)candidate[k] * (uint32_t)row[pivot] % prime;
        candidate[k] = (float)((kept + factor * (uint32_t)row[k]) % prime);
    }
}

/* The rank in arithmetic modulo a prime. It is the exact one, or by rare chance less. */
static size_t modular_rank(const unicycle_linear *system, float *work, uint32_t prime) {
    const size_t size = system->states + system->inputs;
    float *basis = work + size * size;
    unicycle_linear_join(system, work);
    for (size_t i = 0; i < size * size; i++) {
        work[i] = (float)residue(work[i], prime);
    }
    start_basis(basis, size, system->inputs);
    size_t count = system->inputs;
    for (size_t known = 0; known < count && count < size; known++) {
        float *candidate = basis + count * size;
        for (size_t i = 0; i < size; i++) {
            uint32_t sum = 0;
            for (size_t k = 0; k < size; k++) {
                sum += (uint32_t)work[i * size + k] * (uint32_t)basis[known * size + k] % prime;
            }
            candidate[i] = (float)(sum % prime);
        }
        for (size_t i = 0; i < count; i++) {
            eliminate(candidate, basis + i * size, size, prime);
        }
        count += first_nonzero(candidate, size) < size ? 1 : 0;
    }
    return count - system->inputs;
}

/* Writes as row `count` of the orthonormal `basis` the new direction in which the system takes row
 * `known`, and returns its length, or 0 if it has none. Each element of the system is first changed
 * by up to `share` of it. */
static float extend_basis(const float *joined, float share, float *basis, size_t known,
                          size_t count, size_t size) {
    float *candidate = basis + count * size;
    float uncancelled_squared = 0.0f;
    uint32_t random = 1;
    memset(candidate, 0, size * sizeof *candidate);
    for (size_t i = 0; i < size * size; i++) {
        random = random * 1664525u + 1013904223u;
        const float term = joined[i] * basis[known * size + i % size];
        candidate[i / size] += term + term * share * ((float)random * 0x1p-31f - 1.0f);
        uncancelled_squared += term * term;
    }
    for (int pass = 0; pass < 2; pass++) { /* the second removes the rounding of the first */
        for (size_t i = 0; i < count; i++) {
            const float *row = basis + i * size;
            unicycle_matrix_add(candidate, row, -unicycle_dot(row, candidate, size), size);
        }
    }
    const float length = sqrtf(unicycle_dot(candidate, candidate, size));
    if (length <= NEW_DIRECTION * sqrtf(uncancelled_squared)) {
        return 0.0f;
    }
    for (size_t k = 0; k < size; k++) {
        candidate[k] /= length;
    }
    return length;
}

/* Arnoldi's iteration, on the system and on a copy that is changed by `share`. */
static size_t float_rank(float *joined, size_t size, size_t inputs, float share) {
    float *basis = joined + size * size;
    float *changed = basis + size * size;
    start_basis(basis, size, inputs);
    start_basis(changed, size, inputs);
    size_t count = inputs;
    for (size_t known = 0; known < count && count < size; known++) {
        const float length = extend_basis(joined, 0.0f, basis, known, count, size);
        const float other = extend_basis(joined, share, changed, known, count, size);
        const float cosine = unicycle_dot(basis + count * size, changed + count * size, size);
        const float moved_squared =
            length * length + other * other - 2.0f * length * other * cosine;
        count += moved_squared < MOVED * MOVED * length * length ? 1 : 0;
    }
    return count - inputs;
}

unicycle_status unicycle_linear_controllability_rank(const unicycle_linear *system, size_t *rank,
                                                     float *work, size_t floats) {
    if (system == NULL || rank == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const size_t n = system->states;
    const size_t m = system->inputs;
    const unicycle_status status =
        unicycle_linear_check(system, work, floats, UNICYCLE_LINEAR_FLOATS(n, m));
    if (status != UNICYCLE_OK) {
        return status;
    }
    size_t exact = 0;
    for (size_t i = 0; i < sizeof primes / sizeof *primes && exact < n; i++) {
        const size_t found = modular_rank(system, work, primes[i]);
        exact = found > exact ? found : exact;
    }
    unicycle_linear_join(system, work);
    unicycle_hessenberg_balance(work, n + m);
    if (!isfinite(unicycle_dot(work, work, (n + m) * (n + m)))) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    /* A change would part modes that are exactly equal, and hide the slower ones behind them. */
    const size_t rounded = float_rank(work, n + m, m, exact < n ? 0.0f : PERTURBATION);
    *rank = rounded < exact ? rounded : exact;
    return UNICYCLE_OK;
}
