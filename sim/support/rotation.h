/* Rotation matrices and their z-y-x Euler angles, in double precision. */
#ifndef UNICYCLE_SUPPORT_ROTATION_H
#define UNICYCLE_SUPPORT_ROTATION_H

#include "support/units.h"

typedef struct unicycle_rotation {
    double m[3][3];
} unicycle_rotation;

/* Rz(yaw) Ry(pitch) Rx(roll), from roll, pitch and yaw. */
unicycle_rotation unicycle_rotation_from_degrees(const double angles_deg[3]);
void unicycle_rotation_to_degrees(unicycle_rotation rotation, double angles_deg[3]);

unicycle_rotation unicycle_rotation_product(unicycle_rotation left, unicycle_rotation right);
unicycle_rotation unicycle_rotation_inverse(unicycle_rotation rotation);

/* 1 for a rotation, -1 for a mirror image. */
double unicycle_rotation_determinant(unicycle_rotation rotation);

#endif
