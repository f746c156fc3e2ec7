/** @file
 * @brief Gravity from several accelerometers on a body that turns about a fixed pivot.
 *
 * A sensor at p reads gravity plus D p, where the dynamics matrix D depends on the body's rotation
 * alone. With the L readings as the columns of M, the estimate of [gravity, D] is M X. Four sensors
 * off one plane determine both. With fewer, gravity is estimated as a single sensor would read it
 * at the leftover lever arm, which is made as short as the geometry allows.
 */
#ifndef UNICYCLE_FUSION_H
#define UNICYCLE_FUSION_H

#include <stddef.h>
#include <unicycle/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The floats of storage that @p count sensors need. */
#define UNICYCLE_FUSION_FLOATS(count) ((size_t)4 * (count))

/** A fusion matrix, and how good it is. Read the fields; only unicycle_fusion_init() sets them. */
typedef struct unicycle_fusion {
    /** L, the number of sensors. */
    size_t count;
    /** X, column after column. The first L are the gravity weights w, which sum to 1. */
    const float *weights;
    /** Of P = [1 ... 1; p_1 ... p_L]: 1 for a point, 2 for a line, 3 for a plane, otherwise 4. */
    size_t rank;
    /**
     * The expected squared error of [gravity, D] over 3 sigma^2, where sigma is the noise on one
     * axis of one sensor. Without a penalty it is the sum of 1 / s_i(P)^2 in the unicycle
     * article's equation 14. Infinite below rank 4.
     */
    float error;
    /** |w|: the noise of the gravity estimate over that of one sensor. */
    float noise_gain;
    /** The sum of w_i p_i. Zero at rank 4 without a penalty. */
    float lever_arm_m[3];
} unicycle_fusion;

/**
 * Computes the fusion matrix, in time linear in @p count.
 *
 * The weights minimise |lever arm|^2 + (penalty |w|)^2, with the smallest |w| on ties. An extent of
 * under 1/10,000 of the sensors' distance from the pivot counts as none.
 *
 * @param storage Holds X for as long as @p fusion is in use.
 * @param floats Its length: at least UNICYCLE_FUSION_FLOATS().
 * @param positions_m x, y and z of each sensor in turn, from the pivot; each within 1 km.
 * @param count The number of sensors, 1 or more.
 * @param noise_penalty_m 0 for the shortest lever arm, up to 1 km for a plain mean.
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARGUMENT or UNICYCLE_ERROR_MEMORY.
 */
unicycle_status unicycle_fusion_init(unicycle_fusion *fusion, float *storage, size_t floats,
                                     const float *positions_m, size_t count, float noise_penalty_m);

/**
 * Estimates gravity as an accelerometer reads it: +g along up.
 *
 * @param accels_mps2 x, y and z of each sensor in turn, in the body frame.
 */
void unicycle_fusion_gravity(const unicycle_fusion *fusion, const float *accels_mps2,
                             float gravity_mps2[3]);

/**
 * Estimates D, in 1/s^2. For an angular rate r, D p = dr/dt x p + r x (r x p).
 *
 * @param accels_mps2 x, y and z of each sensor in turn, in the body frame.
 * @return UNICYCLE_OK, or UNICYCLE_ERROR_SINGULAR below rank 4.
 */
unicycle_status unicycle_fusion_dynamics(const unicycle_fusion *fusion, const float *accels_mps2,
                                         float dynamics[3][3]);

#ifdef __cplusplus
}
#endif

#endif
