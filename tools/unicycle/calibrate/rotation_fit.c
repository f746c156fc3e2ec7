#include "calibrate/rotation_fit.h"

#include "calibrate/eigen.h"

#include <math.h>

#define MAX_ERROR_DEG 5.0
#define MAX_READING 1000.0
#define LEAST_NOISE 1e-3

/* Accelerometers in different places differ by more than noise, so more rows soon add nothing.
 * Gyros do not, but a slow module repeats its samples. */
#define MAX_INDEPENDENT_ACCELS 100.0
#define GYRO_REPEATS 4.0

static void add_readings(pair_sums *sums, const double *first, const double *second) {
    const double both[6] = {first[0], first[1], first[2], second[0], second[1], second[2]};
    for (size_t i = 0; i < 6; i++) {
        if (!(fabs(both[i]) < MAX_READING)) {
            return;
        }
    }
    sums->count++;
    for (size_t i = 0; i < 6; i++) {
        sums->sum[i] += both[i];
        for (size_t j = 0; j < 6; j++) {
            sums->product_sum[i][j] += both[i] * both[j];
        }
    }
}

void imu_pair_add(imu_pair *pair, const log_row *row, size_t imu) {
    if (!log_imu_is_silent(row, 0) && !log_imu_is_silent(row, imu)) {
        const double *first = &row->values[LOG_IMU(0)];
        const double *second = &row->values[LOG_IMU(imu)];
        add_readings(&pair->accels, first + LOG_IMU_ACCEL, second + LOG_IMU_ACCEL);
        add_readings(&pair->gyros, first + LOG_IMU_GYRO, second + LOG_IMU_GYRO);
    }
}

/* The mean products of (reading - offset) * scale. */
static eigen_matrix mean_products(const pair_sums *sums, const double offset[6],
                                  const double scale[6]) {
    eigen_matrix means = {.size = 6};
    for (size_t i = 0; i < 6; i++) {
        for (size_t j = 0; j < 6; j++) {
            const double sum =
                sums->product_sum[i][j] - offset[i] * sums->sum[j] - offset[j] * sums->sum[i];
            means.m[i][j] = scale[i] * scale[j] * (sum / sums->count + offset[i] * offset[j]);
        }
    }
    return means;
}

/* Davenport's matrix. Its leading eigenvector is the quaternion (x, y, z, w) of the best fit. */
static eigen_matrix davenport_matrix(const eigen_matrix *products) {
    eigen_matrix k = {.size = 4};
    const double trace = products->m[0][3] + products->m[1][4] + products->m[2][5];
    k.m[3][3] = trace;
    for (size_t i = 0; i < 3; i++) {
        const size_t next = (i + 1) % 3;
        const size_t last = (i + 2) % 3;
        k.m[i][3] = k.m[3][i] = products->m[last][3 + next] - products->m[next][3 + last];
        for (size_t j = 0; j < 3; j++) {
            k.m[i][j] = products->m[i][3 + j] + products->m[j][3 + i] - (i == j ? trace : 0.0);
        }
    }
    return k;
}

static unicycle_rotation from_quaternion(const double q[4]) {
    unicycle_rotation rotation;
    for (size_t i = 0; i < 3; i++) {
        const size_t next = (i + 1) % 3;
        const size_t last = (i + 2) % 3;
        rotation.m[i][i] = 1.0 - 2.0 * (q[next] * q[next] + q[last] * q[last]);
        rotation.m[i][next] = 2.0 * (q[i] * q[next] - q[last] * q[3]);
        rotation.m[i][last] = 2.0 * (q[i] * q[last] + q[next] * q[3]);
    }
    return rotation;
}

/* Solves Wahba's problem. `independent` is the number of pairs whose errors are unrelated. */
static rotation_fit fit_products(const eigen_matrix *products, double independent) {
    const eigen_system system = eigen_solve(davenport_matrix(products));
    size_t best = 0;
    for (size_t i = 1; i < 4; i++) {
        best = system.values[i] > system.values[best] ? i : best;
    }
    double curvature = INFINITY; /* of the fit, about its least certain axis */
    for (size_t i = 0; i < 4; i++) {
        if (i != best) {
            curvature = fmin(curvature, 0.5 * (system.values[best] - system.values[i]));
        }
    }
    double misfit = -2.0 * system.values[best];
    for (size_t i = 0; i < 6; i++) {
        misfit += products->m[i][i];
    }

    /* The square stands for noise against noise, which alone would also give some curvature. */
    const double ratio = fmax(misfit / 3.0, LEAST_NOISE * LEAST_NOISE) / curvature;
    const double error_deg =
        sqrt((ratio + 0.5 * ratio * ratio) / independent) / UNICYCLE_RAD_PER_DEG;
    return (rotation_fit){.determined = error_deg < MAX_ERROR_DEG,
                          .to_imu1 = from_quaternion(system.vectors[best]),
                          .error_deg = error_deg};
}

static rotation_fit fit_accels(const pair_sums *sums, const accel_fit *imu1,
                               const accel_fit *other) {
    double offset[6];
    double scale[6];
    for (size_t i = 0; i < 6; i++) {
        offset[i] = (i < 3 ? imu1 : other)->offset_mps2[i % 3];
        scale[i] = (i < 3 ? imu1 : other)->scale[i % 3];
    }
    const eigen_matrix products = mean_products(sums, offset, scale);
    return fit_products(&products, fmin(sums->count, MAX_INDEPENDENT_ACCELS));
}

/* Taking off each gyro's mean takes off its offset too. */
static rotation_fit fit_gyros(const pair_sums *sums) {
    double mean[6];
    double scale[6];
    for (size_t i = 0; i < 6; i++) {
        mean[i] = sums->sum[i] / sums->count;
        scale[i] = 1.0;
    }
    const eigen_matrix products = mean_products(sums, mean, scale);
    rotation_fit fit = fit_products(&products, sums->count / GYRO_REPEATS);
    fit.from_gyros = true;
    return fit;
}

rotation_fit rotation_fit_pair(const imu_pair *pair, const accel_fit *imu1,
                               const accel_fit *other) {
    const double enough = 10.0; /* fewer pairs can agree by chance */
    const rotation_fit none = {0};
    const rotation_fit by_accels =
        pair->accels.count >= enough ? fit_accels(&pair->accels, imu1, other) : none;
    const rotation_fit by_gyros = pair->gyros.count >= enough ? fit_gyros(&pair->gyros) : none;
    const bool gyros_win =
        by_gyros.determined && (!by_accels.determined || by_gyros.error_deg < by_accels.error_deg);
    return gyros_win ? by_gyros : by_accels;
}
