#include "calibrate/accel_fit.h"

#include "calibrate/eigen.h"
#include "support/units.h"
#include "support/vector.h"

enum {
    SCALES = 3, /* the place of the scales among the unknowns, after the offsets */
    UNKNOWNS = 6,
    ITERATIONS = 12
};

/* What averaging does not remove from a pose: drift, cross-axis error and non-linearity. */
#define POSE_ERROR_MPS2 0.005
#define MAX_MISFIT_MPS2 0.1

/* An unknown is determined once the poses have cut its spread to this share. */
#define DETERMINED_SHARE 0.08

/* How far MEMS accelerometers are off. As a prior, it keeps the fit solvable with few poses. */
static const double spread[UNKNOWNS] = {0.7, 0.7, 0.7, 0.07, 0.07, 0.07};

/* The normal equations, with each unknown in units of its spread. */
typedef struct equations {
    eigen_matrix information;
    double gradient[UNKNOWNS];
    double misfit_square_sum;
} equations;

static void add_pose(equations *normal, const sample_sums *pose, const double x[UNKNOWNS]) {
    double centred[3];
    double corrected[3];
    double variance = POSE_ERROR_MPS2 * POSE_ERROR_MPS2;
    for (size_t i = 0; i < 3; i++) {
        centred[i] = sample_mean(pose, i) - x[i];
        corrected[i] = centred[i] * x[SCALES + i];
        variance += sample_variance(pose, i) / (3.0 * pose->count);
    }
    const double length = vec3_length(vec3_load(corrected));
    const double misfit = UNICYCLE_MPS2_PER_G - length;
    double slope[UNKNOWNS];
    for (size_t i = 0; i < 3; i++) {
        slope[i] = -corrected[i] / length * x[SCALES + i] * spread[i];
        slope[SCALES + i] = corrected[i] / length * centred[i] * spread[SCALES + i];
    }
    for (size_t i = 0; i < UNKNOWNS; i++) {
        normal->gradient[i] += slope[i] * misfit / variance;
        for (size_t j = 0; j < UNKNOWNS; j++) {
            normal->information.m[i][j] += slope[i] * slope[j] / variance;
        }
    }
    normal->misfit_square_sum += misfit * misfit;
}

/* One Gauss-Newton step. Returns the misfit before it, and leaves each unknown's variance. */
static double improve(const pose_finder *finder, const double prior[UNKNOWNS], double x[UNKNOWNS],
                      double variance[UNKNOWNS]) {
    equations normal = {.information.size = UNKNOWNS};
    for (size_t i = 0; i < UNKNOWNS; i++) {
        normal.information.m[i][i] = 1.0;
        normal.gradient[i] = (prior[i] - x[i]) / spread[i];
        variance[i] = 0.0;
    }
    for (size_t pose = 0; pose < finder->pose_count; pose++) {
        add_pose(&normal, &finder->poses[pose], x);
    }
    const eigen_system system = eigen_solve(normal.information);
    for (size_t k = 0; k < UNKNOWNS; k++) {
        const double *vector = system.vectors[k];
        double along = 0.0;
        for (size_t i = 0; i < UNKNOWNS; i++) {
            along += vector[i] * normal.gradient[i];
        }
        for (size_t i = 0; i < UNKNOWNS; i++) {
            x[i] += spread[i] * vector[i] * along / system.values[k];
            variance[i] += vector[i] * vector[i] / system.values[k];
        }
    }
    return sqrt(normal.misfit_square_sum / (double)finder->pose_count);
}

accel_fit accel_fit_poses(const pose_finder *finder, const accel_fit *known) {
    accel_fit fit = *known;
    if (finder->pose_count == 0) {
        return fit;
    }
    double prior[UNKNOWNS];
    double x[UNKNOWNS];
    for (size_t i = 0; i < 3; i++) {
        x[i] = prior[i] = known->offset_mps2[i];
        x[SCALES + i] = prior[SCALES + i] = known->scale[i];
    }
    double variance[UNKNOWNS];
    double misfit_mps2 = 0.0;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        misfit_mps2 = improve(finder, prior, x, variance);
    }
    fit.poses_disagree = !(misfit_mps2 < MAX_MISFIT_MPS2);
    for (size_t i = 0; i < 3 && !fit.poses_disagree; i++) {
        fit.determined[i] = sqrt(fmax(variance[i], variance[SCALES + i])) < DETERMINED_SHARE;
        if (fit.determined[i]) {
            fit.offset_mps2[i] = x[i];
            fit.scale[i] = x[SCALES + i];
        }
    }
    return fit;
}
