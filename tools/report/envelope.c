#include "report/envelope.h"

#include <math.h>
#include <stdlib.h>

typedef struct extremes {
    double low; /* NaN while there is no value */
    double high;
    bool high_came_first;
} extremes;

struct envelope {
    size_t channels;
    size_t rows;
    size_t rows_per_bucket;
    extremes cells[]; /* a bucket's channels lie together */
};

envelope *envelope_create(size_t channels) {
    envelope *thinned = calloc(1, sizeof *thinned + ENVELOPE_BUCKETS * channels * sizeof(extremes));
    if (thinned) {
        thinned->channels = channels;
        thinned->rows_per_bucket = 1;
    }
    return thinned;
}

static void extend(extremes *earlier, extremes later) {
    const bool lower = later.low < earlier->low;
    const bool higher = later.high > earlier->high;
    if (isnan(earlier->low) || (lower && higher)) {
        *earlier = later;
    } else if (lower) {
        earlier->low = later.low;
        earlier->high_came_first = true;
    } else if (higher) {
        earlier->high = later.high;
        earlier->high_came_first = false;
    }
}

static void merge_neighbours(envelope *thinned) {
    const size_t channels = thinned->channels;
    for (size_t bucket = 0; bucket < ENVELOPE_BUCKETS / 2; bucket++) {
        for (size_t channel = 0; channel < channels; channel++) {
            extremes merged = thinned->cells[2 * bucket * channels + channel];
            extend(&merged, thinned->cells[(2 * bucket + 1) * channels + channel]);
            thinned->cells[bucket * channels + channel] = merged;
        }
    }
    thinned->rows_per_bucket *= 2;
}

void envelope_add(envelope *thinned, const double *values) {
    if (thinned->rows == ENVELOPE_BUCKETS * thinned->rows_per_bucket) {
        merge_neighbours(thinned);
    }
    const bool opens_bucket = thinned->rows % thinned->rows_per_bucket == 0;
    extremes *cells = &thinned->cells[thinned->rows / thinned->rows_per_bucket * thinned->channels];
    for (size_t channel = 0; channel < thinned->channels; channel++) {
        if (opens_bucket) {
            cells[channel] = (extremes){NAN, NAN, false};
        }
        const double value = values[channel];
        if (!(value >= cells[channel].low && value <= cells[channel].high) && isfinite(value)) {
            extend(&cells[channel], (extremes){value, value, false});
        }
    }
    thinned->rows++;
}

size_t envelope_rows_per_bucket(const envelope *thinned) {
    return thinned->rows_per_bucket;
}

static size_t points_per_bucket(const envelope *thinned) {
    return thinned->rows_per_bucket > 1 ? 2 : 1;
}

size_t envelope_points(const envelope *thinned) {
    const size_t buckets =
        (thinned->rows + thinned->rows_per_bucket - 1) / thinned->rows_per_bucket;
    return buckets * points_per_bucket(thinned);
}

double envelope_point(const envelope *thinned, size_t channel, size_t point) {
    const size_t per_bucket = points_per_bucket(thinned);
    const extremes *cell = &thinned->cells[point / per_bucket * thinned->channels + channel];
    const bool is_first = point % per_bucket == 0;
    return is_first == cell->high_came_first ? cell->high : cell->low;
}

bool envelope_has(const envelope *thinned, size_t channel) {
    for (size_t point = 0; point < envelope_points(thinned); point++) {
        if (!isnan(envelope_point(thinned, channel, point))) {
            return true;
        }
    }
    return false;
}
