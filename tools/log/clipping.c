/* A reading that clips runs into its largest value and stays there, where a true peak is round. */
#include "log/clipping.h"

#include "support/units.h"

#include <math.h>

#define CLIPPED_SHARE 0.98
#define USUAL_RANGE_TOLERANCE 0.025 /* some gyros end at 245 degrees a second */
#define KINK 20.0                   /* the rise into a plateau, over the spread within it */
#define LEAST_RISE_SHARE 0.005

/* The usual ranges are these times a power of two. */
static const double smallest_ranges[2] = {2.0 * UNICYCLE_MPS2_PER_G, 125.0 * UNICYCLE_RAD_PER_DEG};

/* The rows in a plateau at a usual range, and in one that is exactly flat at any other. */
enum {
    SHORT_PLATEAU = 3,
    LONG_PLATEAU = 5
};

static double earlier(const log_row *row, size_t back, size_t column) {
    return (row - back)->values[column];
}

static bool others_change(const log_row *row, size_t back, size_t first, size_t column) {
    bool change = false;
    for (size_t other = first; other < first + 3; other++) {
        change |= other != column && earlier(row, back, other) != row->values[other];
    }
    return change;
}

/* The spread of the last `length` readings, over the rise into them; infinite if there is none. */
static double flatness(const log_row *row, size_t column, size_t length) {
    const double value = row->values[column];
    double spread = 0.0;
    for (size_t back = 1; back < length; back++) {
        const double apart = fabs(earlier(row, back, column) - value);
        spread = apart <= spread ? spread : apart;
    }
    const double rise = (value - earlier(row, length + 1, column)) * copysign(1.0, value);
    return rise > LEAST_RISE_SHARE * fabs(value) ? spread / rise : INFINITY;
}

/* The rows of the plateau that ends here, or 0. A sample that a logger repeats is no plateau. */
static size_t find_plateau(const log_row *row, size_t first, size_t column, double smallest) {
    const double ratio = fabs(row->values[column]) / smallest;
    const bool usual = fabs(ratio / exp2(round(log2(ratio))) - 1.0) < USUAL_RANGE_TOLERANCE;
    const bool fresh = others_change(row, SHORT_PLATEAU - 1, first, column);
    const bool repeated = !fresh && others_change(row, LOG_CLIPPING_HISTORY, first, column);
    if (usual && !repeated && KINK * flatness(row, column, SHORT_PLATEAU) < 1.0) {
        return SHORT_PLATEAU;
    }
    return fresh && flatness(row, column, LONG_PLATEAU) == 0.0 ? LONG_PLATEAU : 0;
}

static void mark_sensor(log_sensor_range *range, double given, log_row *row, size_t imu,
                        size_t sensor) {
    const size_t first = LOG_IMU(imu) + 3 * sensor;
    const double least = (1.0 - USUAL_RANGE_TOLERANCE) * smallest_ranges[sensor];
    for (size_t column = first; column < first + 3; column++) {
        const double size = fabs(row->values[column]);
        size_t rows = given > 0.0 && size >= CLIPPED_SHARE * given ? 1 : 0;
        if (given == 0.0 && size > least && size < 100.0 * least) {
            range->largest = fmax(range->largest, size);
            range->limit = CLIPPED_SHARE * size > range->limit ? 0.0 : range->limit;
            if (range->limit > 0.0) {
                rows = size >= CLIPPED_SHARE * range->limit ? 1 : 0;
            } else if (size >= CLIPPED_SHARE * range->largest) {
                rows = find_plateau(row, first, column, smallest_ranges[sensor]);
                range->limit = rows > 0 ? size : 0.0;
            }
        }
        for (size_t back = 0; back < rows; back++) {
            (row - back)->clipped[sensor] |= 1U << imu;
        }
    }
}

void log_clipping_mark(log_clipping *clipping, log_row *row) {
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        for (size_t sensor = 0; sensor < 2; sensor++) {
            if (!isnan(row->values[LOG_IMU(imu) + 3 * sensor])) {
                mark_sensor(&clipping->ranges[imu][sensor],
                            sensor == LOG_CLIPPED_GYRO ? clipping->gyro_range_radps : 0.0, row, imu,
                            sensor);
            }
        }
    }
}
