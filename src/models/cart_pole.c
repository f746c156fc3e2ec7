#include <unicycle/cart_pole.h>

#include "../math/matrix.h"
#include "../math/positive.h"
#include "../math/scalar.h"

#include <string.h>

enum {
    POSITION = UNICYCLE_CART_POSITION,
    SPEED = UNICYCLE_CART_SPEED,
    ANGLE = UNICYCLE_POLE_ANGLE,
    RATE = UNICYCLE_POLE_RATE,
    STATES = UNICYCLE_CART_POLE_STATES
};

static bool is_physical(const unicycle_cart_pole *plant) {
    return plant != NULL && unicycle_is_positive(plant->cart_mass_kg) &&
           unicycle_is_positive(plant->pole_mass_kg) &&
           unicycle_is_positive(plant->pole_length_m) &&
           unicycle_is_at_least_zero(plant->friction_n_per_mps);
}

unicycle_cart_pole unicycle_cart_pole_default(void) {
    return (unicycle_cart_pole){
        .cart_mass_kg = 0.5f,
        .pole_mass_kg = 0.2f,
        .pole_length_m = 0.3f,
        .friction_n_per_mps = 0.1f,
    };
}

static void differentiate(const unicycle_cart_pole *plant, float force_n, const float *state,
                          float *slope) {
    const float sine = sinf(state[ANGLE]);
    const float cosine = cosf(state[ANGLE]);
    const float tension_n =
        plant->pole_mass_kg *
        (plant->pole_length_m * state[RATE] * state[RATE] - UNICYCLE_GRAVITY_MPS2 * cosine);
    slope[POSITION] = state[SPEED];
    slope[SPEED] = (force_n - plant->friction_n_per_mps * state[SPEED] + tension_n * sine) /
                   (plant->cart_mass_kg + plant->pole_mass_kg * sine * sine);
    slope[ANGLE] = state[RATE];
    slope[RATE] = (UNICYCLE_GRAVITY_MPS2 * sine - slope[SPEED] * cosine) / plant->pole_length_m;
}

unicycle_status unicycle_cart_pole_step(const unicycle_cart_pole *plant, float force_n,
                                        float step_s, float state[UNICYCLE_CART_POLE_STATES]) {
    static const struct {
        float reach;
        float weight;
    } stages[] = {{0.0f, 1.0f}, {0.5f, 2.0f}, {0.5f, 2.0f}, {1.0f, 1.0f}};

    if (!is_physical(plant) || !unicycle_is_positive(step_s) || state == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    float slope[STATES] = {0};
    float change[STATES] = {0};
    for (size_t i = 0; i < sizeof stages / sizeof *stages; i++) {
        float trial[STATES];
        memcpy(trial, state, sizeof trial);
        unicycle_matrix_add(trial, slope, stages[i].reach * step_s, STATES);
        differentiate(plant, force_n, trial, slope);
        unicycle_matrix_add(change, slope, stages[i].weight * step_s / 6.0f, STATES);
    }
    unicycle_matrix_add(change, state, 1.0f, STATES);
    if (!unicycle_all_finite(change, STATES)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    memcpy(state, change, sizeof change);
    return UNICYCLE_OK;
}

unicycle_status
unicycle_cart_pole_linearise(const unicycle_cart_pole *plant,
                             float a[UNICYCLE_CART_POLE_STATES * UNICYCLE_CART_POLE_STATES],
                             float b[UNICYCLE_CART_POLE_STATES]) {
    if (!is_physical(plant) || a == NULL || b == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const float length = plant->pole_length_m;
    const float per_n = 1.0f / plant->cart_mass_kg;
    const float drag = plant->friction_n_per_mps * per_n;
    const float recoil = plant->pole_mass_kg * UNICYCLE_GRAVITY_MPS2 * per_n;
    const float dynamics[STATES][STATES] = {
        [POSITION] = {[SPEED] = 1.0f},
        [SPEED] = {[SPEED] = -drag, [ANGLE] = -recoil},
        [ANGLE] = {[RATE] = 1.0f},
        [RATE] = {[SPEED] = drag / length, [ANGLE] = (UNICYCLE_GRAVITY_MPS2 + recoil) / length},
    };
    const float input[STATES] = {[SPEED] = per_n, [RATE] = -per_n / length};
    if (!unicycle_all_finite(dynamics[RATE], STATES) || !unicycle_all_finite(input, STATES)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    memcpy(a, dynamics, sizeof dynamics);
    memcpy(b, input, sizeof input);
    return UNICYCLE_OK;
}

unicycle_status unicycle_cart_pole_transfer_functions(const unicycle_cart_pole *plant,
                                                      unicycle_cart_pole_transfer *transfer) {
    if (!is_physical(plant) || transfer == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const float per_n = 1.0f / plant->cart_mass_kg;
    const float drag = plant->friction_n_per_mps * per_n;
    const float toppling = UNICYCLE_GRAVITY_MPS2 / plant->pole_length_m;
    const float mass_ratio = 1.0f + plant->pole_mass_kg * per_n;
    const unicycle_cart_pole_transfer result = {
        .position = {0.0f, 0.0f, per_n, 0.0f, -toppling * per_n},
        .angle = {0.0f, 0.0f, -per_n / plant->pole_length_m, 0.0f, 0.0f},
        .denominator = {1.0f, drag, -mass_ratio * toppling, -drag * toppling, 0.0f},
    };
    if (!unicycle_all_finite(result.position, STATES + 1) ||
        !unicycle_all_finite(result.denominator, STATES + 1)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    *transfer = result;
    return UNICYCLE_OK;
}
