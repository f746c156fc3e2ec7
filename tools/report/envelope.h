/* Thins any number of rows to a fixed number of buckets, and keeps the extremes of each. */
#ifndef TOOLS_REPORT_ENVELOPE_H
#define TOOLS_REPORT_ENVELOPE_H

#include <stdbool.h>
#include <stddef.h>

#define ENVELOPE_BUCKETS 2048

typedef struct envelope envelope;

/* For rows of `channels` values. Null if memory runs out; free() releases it. */
envelope *envelope_create(size_t channels);

/* Passes over values that are not finite. */
void envelope_add(envelope *thinned, const double *values);

size_t envelope_rows_per_bucket(const envelope *thinned);

/* One a row while the rows fit, and from then on two a bucket. */
size_t envelope_points(const envelope *thinned);

/* A bucket's two points are its extremes, in the order they came. NaN if it has no value. */
double envelope_point(const envelope *thinned, size_t channel, size_t point);

bool envelope_has(const envelope *thinned, size_t channel);

#endif
