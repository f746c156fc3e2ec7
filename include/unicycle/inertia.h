/** @file
 * @brief The centre of mass and the inertia of a robot, from its parts.
 */
#ifndef UNICYCLE_INERTIA_H
#define UNICYCLE_INERTIA_H

#include <stddef.h>
#include <unicycle/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A direction in the body frame. Any other value gives moments that are NaN. */
typedef enum unicycle_direction {
    UNICYCLE_ALONG_X, /**< Forward: the reaction wheel's axis. */
    UNICYCLE_ALONG_Y, /**< Left: the rolling wheel's axis. */
    UNICYCLE_ALONG_Z  /**< Up. */
} unicycle_direction;

/** A rigid part. With no inertia it is a point mass. Products of inertia are not kept. */
typedef struct unicycle_part {
    float mass_kg;         /**< Its mass. */
    float centre_m[3];     /**< Its centre of mass. */
    float inertia_kgm2[3]; /**< Its moments about x, y and z through that centre. */
} unicycle_part;

/** A uniform disc or cylinder, centred on the origin, with its axis along @p axis. */
unicycle_part unicycle_part_disc(float mass_kg, float radius_m, float width_m,
                                 unicycle_direction axis);

/** A uniform ring or tube, centred on the origin, with its axis along @p axis. */
unicycle_part unicycle_part_ring(float mass_kg, float inner_radius_m, float outer_radius_m,
                                 float width_m, unicycle_direction axis);

/** A uniform box with these edges, centred on the origin. */
unicycle_part unicycle_part_box(float mass_kg, float x_m, float y_m, float z_m);

/** @p part moved by an offset. */
unicycle_part unicycle_part_moved(unicycle_part part, float x_m, float y_m, float z_m);

/** The moment of @p part about the line along @p axis through the origin. */
float unicycle_part_inertia_about_origin(const unicycle_part *part, unicycle_direction axis);

/**
 * Writes the one part that @p count parts make together. A hole is a part of negative mass.
 *
 * @return UNICYCLE_ERROR_ARGUMENT unless the total mass is positive, or UNICYCLE_ERROR_NOT_FINITE.
 */
unicycle_status unicycle_part_combine(const unicycle_part *parts, size_t count,
                                      unicycle_part *whole);

#ifdef __cplusplus
}
#endif

#endif
