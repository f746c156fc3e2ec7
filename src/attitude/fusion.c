/* Taking the mean off the positions splits P into its row of ones and an L x 3 matrix C that is
 * orthogonal to it. Jacobi rotations then give C V = A with orthogonal columns, which is C's
 * singular value decomposition, and each column of A adds one term to X. */
#include <unicycle/fusion.h>

#include "../math/scalar.h"

#define MAX_DISTANCE_M 1000.0f
#define RANK_TOLERANCE 1e-4f

/* Three columns are orthogonal to float precision after four sweeps. */
#define JACOBI_SWEEPS 6

/* The principal axes of the sensors' positions. */
typedef struct principal_axes {
    float mean[3];
    float direction[3][3]; /* the columns of V */
    float spread[3];       /* squared singular values; 0 where the sensors have no extent */
} principal_axes;

static void rotate_pair(float *a, float *b, size_t count, float cosine, float sine) {
    for (size_t i = 0; i < count; i++) {
        const float old_a = a[i];
        a[i] = cosine * old_a - sine * b[i];
        b[i] = sine * old_a + cosine * b[i];
    }
}

static void orthogonalise_pair(principal_axes *axes, float *columns, size_t count, size_t first,
                               size_t second) {
    float *a = &columns[first * count];
    float *b = &columns[second * count];
    const float overlap = unicycle_dot(a, b, count);
    if (overlap == 0.0f) {
        return;
    }
    const float ratio = (unicycle_dot(b, b, count) - unicycle_dot(a, a, count)) / (2.0f * overlap);
    const float root = sqrtf(1.0f + ratio * ratio);
    const float tangent = 1.0f / (ratio < 0.0f ? ratio - root : ratio + root);
    const float cosine = 1.0f / sqrtf(1.0f + tangent * tangent);
    rotate_pair(a, b, count, cosine, cosine * tangent);
    rotate_pair(axes->direction[first], axes->direction[second], 3, cosine, cosine * tangent);
}

/* Leaves A in `columns`. */
static principal_axes find_axes(float *columns, const float *positions, size_t count) {
    principal_axes axes = {0};
    for (size_t j = 0; j < 3; j++) {
        axes.direction[j][j] = 1.0f;
        for (size_t i = 0; i < count; i++) {
            axes.mean[j] += positions[3 * i + j] / (float)count;
        }
        for (size_t i = 0; i < count; i++) {
            columns[j * count + i] = positions[3 * i + j] - axes.mean[j];
        }
    }
    for (size_t step = 0; step < 3 * JACOBI_SWEEPS; step++) {
        orthogonalise_pair(&axes, columns, count, step % 3, (step + 1) % 3);
    }
    const float size = unicycle_dot(positions, positions, 3 * count);
    for (size_t j = 0; j < 3; j++) {
        const float spread = unicycle_dot(&columns[j * count], &columns[j * count], count);
        axes.spread[j] = spread > RANK_TOLERANCE * RANK_TOLERANCE * size ? spread : 0.0f;
    }
    return axes;
}

/* Turns one sensor's row of A into its row of X, in place. `row` steps by `count`. */
static void solve_row(const principal_axes *axes, float penalty_m, float *row, size_t count) {
    float solved[4] = {1.0f / (float)count};
    for (size_t j = 0; j < 3; j++) {
        if (axes->spread[j] == 0.0f) {
            continue;
        }
        const float along = row[(j + 1) * count];
        const float offset = unicycle_dot(axes->direction[j], axes->mean, 3);
        solved[0] -= along * offset / (axes->spread[j] + penalty_m * penalty_m);
        for (size_t k = 0; k < 3; k++) {
            solved[k + 1] += along * axes->direction[j][k] / axes->spread[j];
        }
    }
    for (size_t k = 0; k < 4; k++) {
        row[k * count] = solved[k];
    }
}

/* M times one column of X. */
static void combine(const float *vectors, const float *column, size_t count, float sum[3]) {
    for (size_t j = 0; j < 3; j++) {
        float total = 0.0f;
        for (size_t i = 0; i < count; i++) {
            total += column[i] * vectors[3 * i + j];
        }
        sum[j] = total;
    }
}

unicycle_status unicycle_fusion_init(unicycle_fusion *fusion, float *storage, size_t floats,
                                     const float *positions_m, size_t count,
                                     float noise_penalty_m) {
    if (fusion == NULL || positions_m == NULL || count == 0 ||
        !unicycle_within(noise_penalty_m, 0.0f, MAX_DISTANCE_M)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    if (storage == NULL || count > floats / UNICYCLE_FUSION_FLOATS(1)) {
        return UNICYCLE_ERROR_MEMORY;
    }
    for (size_t i = 0; i < 3 * count; i++) {
        if (!unicycle_within(positions_m[i], -MAX_DISTANCE_M, MAX_DISTANCE_M)) {
            return UNICYCLE_ERROR_ARGUMENT;
        }
    }

    const principal_axes axes = find_axes(&storage[count], positions_m, count);
    for (size_t i = 0; i < count; i++) {
        solve_row(&axes, noise_penalty_m, &storage[i], count);
    }
    fusion->count = count;
    fusion->weights = storage;
    fusion->rank = 1;
    for (size_t j = 0; j < 3; j++) {
        fusion->rank += axes.spread[j] > 0.0f ? 1 : 0;
    }
    fusion->error = fusion->rank == 4 ? unicycle_dot(storage, storage, 4 * count) : INFINITY;
    fusion->noise_gain = sqrtf(unicycle_dot(storage, storage, count));
    combine(positions_m, storage, count, fusion->lever_arm_m);
    return UNICYCLE_OK;
}

void unicycle_fusion_gravity(const unicycle_fusion *fusion, const float *accels_mps2,
                             float gravity_mps2[3]) {
    combine(accels_mps2, fusion->weights, fusion->count, gravity_mps2);
}

unicycle_status unicycle_fusion_dynamics(const unicycle_fusion *fusion, const float *accels_mps2,
                                         float dynamics[3][3]) {
    if (fusion->rank < 4) {
        return UNICYCLE_ERROR_SINGULAR;
    }
    for (size_t k = 0; k < 3; k++) {
        float column[3];
        combine(accels_mps2, &fusion->weights[(k + 1) * fusion->count], fusion->count, column);
        for (size_t j = 0; j < 3; j++) {
            dynamics[j][k] = column[j];
        }
    }
    return UNICYCLE_OK;
}
