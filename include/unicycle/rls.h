/** @file
 * @brief Exponentially weighted recursive least squares.
 *
 * Fits y = W x one sample at a time, for any number of outputs y on one covariance P. P is kept as
 * U D U' (Bierman's form), which stays positive definite in float. An update costs about
 * 1.5 p^2 + 2 p q multiply-adds for p parameters and q outputs. Once lambda has been above 0.9999,
 * it uses compensated sums, which cost several times that and never stall.
 */
#ifndef UNICYCLE_RLS_H
#define UNICYCLE_RLS_H

#include <stddef.h>
#include <stdint.h>
#include <unicycle/status.h>

#ifdef __cplusplus
extern "C" {
#endif

#if !defined(SIZE_MAX) || SIZE_MAX > 0xFFFF
/** The most parameters, and the most outputs, of one estimator. */
#define UNICYCLE_RLS_MAX_SIZE 4096
#else
#define UNICYCLE_RLS_MAX_SIZE 96
#endif

/** @cond PRIVATE */
/* The covariance is stored in whole blocks of four. */
#define UNICYCLE_RLS_PADDED_(parameters) (((parameters) + 3) / 4 * 4)
/* Without the carries of the compensated sums. It is enough while the memory is short. */
#define UNICYCLE_RLS_COMPACT_(parameters, outputs)                                                 \
    (UNICYCLE_RLS_PADDED_(parameters) * (UNICYCLE_RLS_PADDED_(parameters) + 7) / 2 +               \
     ((parameters) + 2) * (outputs) - (parameters))
/** @endcond */

/** The floats of storage that an estimator needs. */
#define UNICYCLE_RLS_FLOATS(parameters, outputs)                                                   \
    (UNICYCLE_RLS_COMPACT_(parameters, outputs) + (parameters) * (outputs) +                       \
     UNICYCLE_RLS_PADDED_(parameters) * (UNICYCLE_RLS_PADDED_(parameters) + 1) / 2)

/** The size and the tuning of an estimator. */
typedef struct unicycle_rls_config {
    size_t parameters; /**< The length of the regressor x. */
    size_t outputs;    /**< The length of the target y. */
    float forgetting; /**< lambda, above 0 and at most 1. The memory is 1 / (1 - lambda) samples. */
    float delta;      /**< P starts as I / delta. Smaller trusts the starting weights less. */
    /**
     * No element of D grows past this, nor past 1 / delta if that is larger. It stops forgetting
     * from inflating P in the directions that the input does not excite, and only in those.
     */
    float covariance_limit;
} unicycle_rls_config;

/** An estimator. Write only through `weights`. It points into its storage, so do not copy it. */
typedef struct unicycle_rls {
    unicycle_rls_config config; /**< As in force. */
    float *weights;             /**< W, outputs x parameters, row-major. Write to set a prior. */
    float *errors;              /**< The last sample's a priori errors y - W x, one an output. */
    float change;               /**< The Euclidean norm of the last change of W. */
    float leverage;             /**< The last sample's a priori x' P x. */
    /** Private. */
    struct {
        /** @cond PRIVATE */
        float *factors; /* U and D */
        float *scratch;
        float *carries;         /* what rounding has kept out of the factors and the weights */
        float plain_forgetting; /* above this, the sums are compensated */
        float plain_limit;      /* of a sample's squared length; negative once they are */
        /** @endcond */
    } internal;
} unicycle_rls;

/** One parameter, one output, no forgetting, delta 0.001 and a covariance limit of 1000. */
unicycle_rls_config unicycle_rls_config_default(void);

/**
 * Starts an estimator with zero weights in @p storage, which must outlive it.
 *
 * @return UNICYCLE_ERROR_ARGUMENT for a bad @p config, or UNICYCLE_ERROR_MEMORY if @p floats is
 * below UNICYCLE_RLS_FLOATS().
 */
unicycle_status unicycle_rls_init(unicycle_rls *rls, const unicycle_rls_config *config,
                                  float *storage, size_t floats);

/**
 * Learns from one sample: x in @p regressor and y in @p targets.
 *
 * @return UNICYCLE_ERROR_NOT_FINITE, with nothing learned, if x or the error holds a NaN or is
 * longer than 10^12. Should x' P x overflow all the same, P is also reset.
 */
unicycle_status unicycle_rls_update(unicycle_rls *rls, const float *regressor,
                                    const float *targets);

/**
 * Changes lambda for the samples to come, as when the time between samples changes.
 *
 * @return UNICYCLE_ERROR_ARGUMENT unless @p forgetting is above 0 and at most 1.
 */
unicycle_status unicycle_rls_set_forgetting(unicycle_rls *rls, float forgetting);

/** Writes W x to @p outputs. */
void unicycle_rls_predict(const unicycle_rls *rls, const float *regressor, float *outputs);

/** x' P x: the variance of the prediction at @p regressor, in units of the noise's variance. */
float unicycle_rls_leverage(const unicycle_rls *rls, const float *regressor);

/** Element @p parameter of P's diagonal, or 0 if there is no such parameter. */
float unicycle_rls_variance(const unicycle_rls *rls, size_t parameter);

/**
 * Multiplies P by @p factor, within the covariance limit. Above 1, the past counts for less.
 *
 * @return UNICYCLE_ERROR_ARGUMENT unless @p factor is positive and finite.
 */
unicycle_status unicycle_rls_scale_covariance(unicycle_rls *rls, float factor);

/** Sets P back to I / delta and keeps the weights. */
void unicycle_rls_reset_covariance(unicycle_rls *rls);

#ifdef __cplusplus
}
#endif

#endif
