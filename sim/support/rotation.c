#include "support/rotation.h"

#include <math.h>

static unicycle_rotation about_axis(int axis, double angle_deg) {
    const int next = (axis + 1) % 3;
    const int last = (axis + 2) % 3;
    unicycle_rotation turn = {0};
    turn.m[axis][axis] = 1.0;
    turn.m[next][next] = turn.m[last][last] = cos(angle_deg * UNICYCLE_RAD_PER_DEG);
    turn.m[last][next] = sin(angle_deg * UNICYCLE_RAD_PER_DEG);
    turn.m[next][last] = -turn.m[last][next];
    return turn;
}

unicycle_rotation unicycle_rotation_from_degrees(const double angles_deg[3]) {
    return unicycle_rotation_product(
        about_axis(2, angles_deg[2]),
        unicycle_rotation_product(about_axis(1, angles_deg[1]), about_axis(0, angles_deg[0])));
}

void unicycle_rotation_to_degrees(unicycle_rotation rotation, double angles_deg[3]) {
    /* Roll and pitch come from what is left once the yaw is undone, which holds at any pitch. */
    angles_deg[2] = atan2(rotation.m[1][0], rotation.m[0][0]) / UNICYCLE_RAD_PER_DEG;
    const unicycle_rotation rest =
        unicycle_rotation_product(about_axis(2, -angles_deg[2]), rotation);
    angles_deg[1] = atan2(-rest.m[2][0], rest.m[0][0]) / UNICYCLE_RAD_PER_DEG;
    angles_deg[0] = atan2(-rest.m[1][2], rest.m[1][1]) / UNICYCLE_RAD_PER_DEG;
}

unicycle_rotation unicycle_rotation_product(unicycle_rotation left, unicycle_rotation right) {
    unicycle_rotation product = {0};
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            for (int k = 0; k < 3; k++) {
                product.m[i][j] += left.m[i][k] * right.m[k][j];
            }
        }
    }
    return product;
}

unicycle_rotation unicycle_rotation_inverse(unicycle_rotation rotation) {
    unicycle_rotation inverse;
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            inverse.m[i][j] = rotation.m[j][i];
        }
    }
    return inverse;
}

double unicycle_rotation_determinant(unicycle_rotation rotation) {
    double sum = 0.0;
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3;
        const int k = (i + 2) % 3;
        sum += rotation.m[0][i] *
               (rotation.m[1][j] * rotation.m[2][k] - rotation.m[1][k] * rotation.m[2][j]);
    }
    return sum;
}
