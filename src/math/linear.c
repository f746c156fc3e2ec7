#include <unicycle/linear.h>

#include "hessenberg.h"
#include "linear_check.h"
#include "matrix.h"
#include "positive.h"

#include <string.h>

/* Enough for float at a norm of 1/2: the next term is 5e-9. */
enum {
    TAYLOR_TERMS = 8
};

static unicycle_status check(const unicycle_linear *system, const float *work, size_t floats) {
    if (system == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    return unicycle_linear_check(system, work, floats,
                                 UNICYCLE_LINEAR_FLOATS(system->states, system->inputs));
}

static void scale(float *values, float factor, size_t count) {
    for (size_t i = 0; i < count; i++) {
        values[i] *= factor;
    }
}

static float norm(const float *values, size_t count) {
    return sqrtf(unicycle_dot(values, values, count));
}

/* growth = exp(exponent) - I, by scaling and squaring. Leaving out the I keeps the digits of slow
 * poles. The exponent's norm must be finite. */
static void exponential_less_identity(float *growth, float *exponent, float *scratch, size_t size) {
    const size_t count = size * size;
    int halvings = 0;
    for (; norm(exponent, count) > 0.5f; halvings++) {
        scale(exponent, 0.5f, count);
    }
    memset(growth, 0, count * sizeof *growth);
    for (int term = TAYLOR_TERMS; term > 0; term--) {
        unicycle_matrix_multiply(scratch, exponent, growth, size, size, size);
        for (size_t i = 0; i < count; i++) {
            growth[i] = (exponent[i] + scratch[i]) / (float)term;
        }
    }
    for (; halvings > 0; halvings--) {
        unicycle_matrix_multiply(scratch, growth, growth, size, size, size);
        scale(growth, 2.0f, count);
        unicycle_matrix_add(growth, scratch, 1.0f, count);
    }
}

unicycle_status unicycle_linear_discretise(const unicycle_linear *system, float period_s, float *a,
                                           float *b, float *work, size_t floats) {
    const unicycle_status status = check(system, work, floats);
    if (status != UNICYCLE_OK) {
        return status;
    }
    if (!unicycle_is_positive(period_s) || a == NULL || b == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const size_t n = system->states;
    const size_t m = system->inputs;
    const size_t count = (n + m) * (n + m);
    float *growth = work + count;
    unicycle_linear_join(system, work);
    scale(work, period_s, count);
    if (!isfinite(norm(work, count))) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    exponential_less_identity(growth, work, growth + count, n + m);
    if (!unicycle_all_finite(growth, count)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    for (size_t i = 0; i < n; i++) {
        memcpy(a + i * n, growth + i * (n + m), n * sizeof *a);
        memcpy(b + i * m, growth + i * (n + m) + n, m * sizeof *b);
    }
    unicycle_matrix_add_diagonal(a, 1.0f, n);
    return UNICYCLE_OK;
}

/* Reads the eigenvalues off a matrix that unicycle_hessenberg_split() has split. */
static void read_blocks(const float *a, size_t size, float *real, float *imaginary) {
    for (size_t i = 0; i < size; i++) {
        real[i] = a[i * (size + 1)];
        imaginary[i] = 0.0f;
    }
    for (size_t i = 0; i + 1 < size; i++) {
        const float *block = a + i * (size + 1);
        if (block[size] == 0.0f) {
            continue;
        }
        const float half_gap = 0.5f * (real[i] - real[i + 1]);
        const float cross = block[1] * block[size];
        const float discriminant = half_gap * half_gap + cross;
        if (discriminant > 0.0f) {
            /* This form of the two roots does not cancel when one is far smaller. */
            const float shift = cross / (half_gap + copysignf(sqrtf(discriminant), half_gap));
            real[i] += shift;
            real[i + 1] -= shift;
        } else {
            real[i] -= half_gap;
            real[i + 1] = real[i];
            imaginary[i] = sqrtf(-discriminant);
            imaginary[i + 1] = -imaginary[i];
        }
    }
}

/* Adds a pole to `count` that are in order. */
static void insert_pole(unicycle_pole *poles, size_t count, unicycle_pole pole) {
    for (; count > 0 && poles[count - 1].real < pole.real; count--) {
        poles[count] = poles[count - 1];
    }
    poles[count] = pole;
}

unicycle_status unicycle_linear_poles(const unicycle_linear *system, unicycle_pole *poles,
                                      float *work, size_t floats) {
    const unicycle_status status = check(system, work, floats);
    if (status != UNICYCLE_OK) {
        return status;
    }
    if (poles == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const size_t n = system->states;
    float *real = work + n * n;
    float *imaginary = real + n;
    memcpy(work, system->a, n * n * sizeof *work);
    unicycle_hessenberg_balance(work, n);
    unicycle_hessenberg_reduce(work, n, real);
    if (!unicycle_hessenberg_split(work, n)) {
        return UNICYCLE_ERROR_NO_CONVERGENCE;
    }
    read_blocks(work, n, real, imaginary);
    if (!unicycle_all_finite(real, 2 * n)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    for (size_t i = 0; i < n; i++) {
        insert_pole(poles, i, (unicycle_pole){real[i], imaginary[i]});
    }
    return UNICYCLE_OK;
}

/* Expands det(s I - H) of a Hessenberg matrix along its rows, from the last up. Row i of `minors`
 * becomes the characteristic polynomial of the corner after coordinate i, the highest power first.
 * For H = [0 c; b A] that makes row 0 the denominator, and H's first row gives the numerator. */
static void expand_determinant(const float *h, size_t size, float *minors, float *numerator) {
    memset(minors, 0, size * size * sizeof *minors);
    minors[size * size - 1] = 1.0f;
    for (size_t i = size; i-- > 0;) {
        float *sum = numerator;
        memset(sum, 0, size * sizeof *sum);
        float subdiagonal = 1.0f;
        for (size_t j = i; j < size; j++) {
            subdiagonal *= j > i ? h[j * size + j - 1] : 1.0f;
            unicycle_matrix_add(sum, minors + j * size, h[i * size + j] * subdiagonal, size);
        }
        if (i > 0) {
            float *minor = minors + (i - 1) * size;
            memcpy(minor, minors + i * size + 1, (size - 1) * sizeof *minor); /* times s */
            unicycle_matrix_add(minor, sum, -1.0f, size);
        }
    }
}

unicycle_status unicycle_linear_transfer(const unicycle_linear *system, size_t input,
                                         const float *output, float *numerator, float *denominator,
                                         float *work, size_t floats) {
    const unicycle_status status = check(system, work, floats);
    if (status != UNICYCLE_OK) {
        return status;
    }
    if (input >= system->inputs || output == NULL || numerator == NULL || denominator == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const size_t n = system->states;
    const size_t size = n + 1;
    float *bordered = work;
    float *zeros = bordered + size * size;
    float *minors = zeros + size;
    bordered[0] = 0.0f;
    for (size_t i = 0; i < n; i++) {
        bordered[i + 1] = output[i];
        bordered[(i + 1) * size] = system->b[i * system->inputs + input];
        memcpy(bordered + (i + 1) * size + 1, system->a + i * n, n * sizeof *bordered);
    }
    unicycle_hessenberg_balance(bordered, size);
    unicycle_hessenberg_reduce(bordered, size, zeros);
    expand_determinant(bordered, size, minors, zeros);
    if (!unicycle_all_finite(zeros, size) || !unicycle_all_finite(minors, size)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    memcpy(numerator, zeros, size * sizeof *numerator);
    memcpy(denominator, minors, size * sizeof *denominator);
    return UNICYCLE_OK;
}
