/* Stands in for engine.c in a build without MuJoCo. */
#include "world/physics.h"

unicycle_physics *unicycle_mujoco_create(const unicycle_plant *plant, unicycle_error *error) {
    (void)plant;
    unicycle_fail(error, "this build has no MuJoCo: install libmujoco-dev 2.x, configure with "
                         "-DUNICYCLE_MUJOCO=ON and build again");
    return NULL;
}

void unicycle_mujoco_destroy(unicycle_physics *physics) {
    (void)physics;
}
