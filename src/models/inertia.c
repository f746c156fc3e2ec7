#include <unicycle/inertia.h>

#include "../math/positive.h"
#include "../math/scalar.h"

static bool is_direction(unicycle_direction axis) {
    return (unsigned)axis <= UNICYCLE_ALONG_Z;
}

unicycle_part unicycle_part_disc(float mass_kg, float radius_m, float width_m,
                                 unicycle_direction axis) {
    return unicycle_part_ring(mass_kg, 0.0f, radius_m, width_m, axis);
}

unicycle_part unicycle_part_ring(float mass_kg, float inner_radius_m, float outer_radius_m,
                                 float width_m, unicycle_direction axis) {
    const float spin =
        0.5f * mass_kg * (inner_radius_m * inner_radius_m + outer_radius_m * outer_radius_m);
    const float transverse =
        is_direction(axis) ? 0.5f * spin + mass_kg * width_m * width_m / 12.0f : NAN;
    unicycle_part part = {.mass_kg = mass_kg};
    for (size_t i = 0; i < 3; i++) {
        part.inertia_kgm2[i] = i == (size_t)axis ? spin : transverse;
    }
    return part;
}

unicycle_part unicycle_part_box(float mass_kg, float x_m, float y_m, float z_m) {
    const float share = mass_kg / 12.0f;
    return (unicycle_part){
        .mass_kg = mass_kg,
        .inertia_kgm2 = {share * (y_m * y_m + z_m * z_m), share * (x_m * x_m + z_m * z_m),
                         share * (x_m * x_m + y_m * y_m)},
    };
}

unicycle_part unicycle_part_moved(unicycle_part part, float x_m, float y_m, float z_m) {
    part.centre_m[0] += x_m;
    part.centre_m[1] += y_m;
    part.centre_m[2] += z_m;
    return part;
}

float unicycle_part_inertia_about_origin(const unicycle_part *part, unicycle_direction axis) {
    float inertia = is_direction(axis) ? 0.0f : NAN;
    for (size_t i = 0; i < 3; i++) {
        inertia += i == (size_t)axis ? part->inertia_kgm2[i]
                                     : part->mass_kg * part->centre_m[i] * part->centre_m[i];
    }
    return inertia;
}

unicycle_status unicycle_part_combine(const unicycle_part *parts, size_t count,
                                      unicycle_part *whole) {
    if (parts == NULL || whole == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    unicycle_part sum = {0};
    for (size_t i = 0; i < count; i++) {
        sum.mass_kg += parts[i].mass_kg;
    }
    if (!unicycle_is_positive(sum.mass_kg)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < 3; k++) {
            sum.centre_m[k] += parts[i].mass_kg / sum.mass_kg * parts[i].centre_m[k];
        }
    }
    for (size_t i = 0; i < count; i++) {
        const unicycle_part centred =
            unicycle_part_moved(parts[i], -sum.centre_m[0], -sum.centre_m[1], -sum.centre_m[2]);
        for (size_t k = 0; k < 3; k++) {
            sum.inertia_kgm2[k] +=
                unicycle_part_inertia_about_origin(&centred, (unicycle_direction)k);
        }
    }
    if (!unicycle_all_finite(sum.inertia_kgm2, 3)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    *whole = sum;
    return UNICYCLE_OK;
}
