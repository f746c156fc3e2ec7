#include <unicycle/model.h>

#include "../config/scaling.h"
#include "../math/positive.h"
#include "../math/scalar.h"

#include <string.h>
#include <unicycle/lqr.h>

enum {
    ANGLE,
    RATE,
    SPEED,
    STATES
};

/* The accelerations that one cause gives the body, and the wheel relative to the body. */
typedef struct response {
    float body;
    float wheel;
} response;

static bool is_physical(const unicycle_motor *motor) {
    return unicycle_is_positive(motor->torque_nm_per_a) &&
           unicycle_is_positive(motor->back_emf_v_per_radps) &&
           unicycle_is_positive(motor->resistance_ohm) && unicycle_is_positive(motor->supply_v) &&
           unicycle_is_at_least_zero(motor->friction_nm);
}

static unicycle_status assemble(response per_rad, response per_nm, const unicycle_motor *motor,
                                unicycle_model *model) {
    if (!is_physical(motor) || model == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const float nm_per_v = motor->torque_nm_per_a / motor->resistance_ohm;
    const float stall_nm = nm_per_v * motor->supply_v;
    const float nm_per_radps = motor->torque_drive ? 0.0f : -nm_per_v * motor->back_emf_v_per_radps;
    const unicycle_model result = {
        .a =
            {
                [ANGLE * STATES + RATE] = 1.0f,
                [RATE * STATES + ANGLE] = per_rad.body,
                [RATE * STATES + SPEED] = per_nm.body * nm_per_radps,
                [SPEED * STATES + ANGLE] = per_rad.wheel,
                [SPEED * STATES + SPEED] = per_nm.wheel * nm_per_radps,
            },
        .b = {[RATE] = per_nm.body * stall_nm, [SPEED] = per_nm.wheel * stall_nm},
        .no_load_speed_radps = motor->supply_v / motor->back_emf_v_per_radps,
        .friction_duty = motor->friction_nm / stall_nm,
    };
    if (!unicycle_all_finite(result.a, sizeof result.a / sizeof *result.a) ||
        !unicycle_all_finite(result.b, STATES) ||
        !isfinite(result.no_load_speed_radps + result.friction_duty)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    *model = result;
    return UNICYCLE_OK;
}

unicycle_motor unicycle_motor_from_ratings(float stall_torque_nm, float no_load_speed_radps,
                                           float friction_nm) {
    return (unicycle_motor){
        .torque_nm_per_a = stall_torque_nm,
        .back_emf_v_per_radps = 1.0f / no_load_speed_radps,
        .resistance_ohm = 1.0f,
        .supply_v = 1.0f,
        .friction_nm = friction_nm,
    };
}

unicycle_status unicycle_model_rolling(const unicycle_rolling_plant *plant, unicycle_model *model) {
    if (plant == NULL || !unicycle_is_positive(plant->body_mass_kg) ||
        !unicycle_is_at_least_zero(plant->body_inertia_kgm2) ||
        !unicycle_is_at_least_zero(plant->wheel_mass_kg) ||
        !unicycle_is_positive(plant->wheel_radius_m) ||
        !unicycle_is_at_least_zero(plant->wheel_inertia_kgm2)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    /* The mass matrix [wheel coupling; coupling body], in the wheel's and the body's angles. */
    const float radius = plant->wheel_radius_m;
    const float moment = plant->body_mass_kg * plant->body_height_m;
    const float rim = plant->wheel_inertia_kgm2 + plant->wheel_mass_kg * radius * radius;
    const float wheel = rim + plant->body_mass_kg * radius * radius;
    const float coupling = moment * radius;
    const float body = plant->body_inertia_kgm2 + moment * plant->body_height_m;
    /* wheel body - coupling^2, without the terms that cancel */
    const float determinant =
        wheel * plant->body_inertia_kgm2 + rim * moment * plant->body_height_m;

    const float toppling = moment * UNICYCLE_GRAVITY_MPS2 / determinant;
    const response per_rad = {toppling * wheel, -toppling * (wheel + coupling)};
    const response per_nm = {-(wheel + coupling) / determinant,
                             (wheel + 2.0f * coupling + body) / determinant};
    return assemble(per_rad, per_nm, &plant->motor, model);
}

unicycle_status unicycle_model_reaction(const unicycle_reaction_plant *plant,
                                        unicycle_model *model) {
    if (plant == NULL || !unicycle_is_positive(plant->mass_kg) ||
        !unicycle_is_positive(plant->inertia_kgm2) ||
        !unicycle_is_positive(plant->wheel_inertia_kgm2) ||
        !unicycle_is_at_least_zero(plant->belt_stiffness_nm_per_rad)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const float gravity = plant->mass_kg * UNICYCLE_GRAVITY_MPS2 * plant->height_m;
    const float toppling = (gravity - plant->belt_stiffness_nm_per_rad) / plant->inertia_kgm2;
    const response per_rad = {toppling, -toppling};
    const response per_nm = {-1.0f / plant->inertia_kgm2,
                             1.0f / plant->inertia_kgm2 + 1.0f / plant->wheel_inertia_kgm2};
    return assemble(per_rad, per_nm, &plant->motor, model);
}

unicycle_linear unicycle_model_system(const unicycle_model *model) {
    return (unicycle_linear){.states = STATES, .inputs = 1, .a = model->a, .b = model->b};
}

/* The functions of linear.h check A and B. */
static bool has_physical_motor(const unicycle_model *model) {
    return model != NULL && unicycle_is_positive(model->no_load_speed_radps) &&
           unicycle_is_at_least_zero(model->friction_duty);
}

unicycle_status unicycle_model_policy(const unicycle_model *model, float period_s,
                                      unicycle_axis_policy *policy) {
    if (!has_physical_motor(model) || policy == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const float units[STATES] = {UNICYCLE_ANGLE_UNIT_RAD, UNICYCLE_RATE_UNIT_RADPS,
                                 UNICYCLE_SPEED_UNIT_OF_NO_LOAD * model->no_load_speed_radps};
    const float state_cost[STATES * STATES] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    const float input_cost = UNICYCLE_INPUT_COST;
    unicycle_model scaled = *model;
    for (size_t i = 0; i < STATES; i++) {
        for (size_t j = 0; j < STATES; j++) {
            scaled.a[i * STATES + j] *= units[j] / units[i];
        }
        scaled.b[i] /= units[i];
    }
    const unicycle_lqr_problem problem = {unicycle_model_system(&scaled), state_cost, &input_cost};
    float work[UNICYCLE_LQR_FLOATS(STATES, 1)];
    const size_t floats = sizeof work / sizeof *work;
    unicycle_axis_policy result = {.friction_duty = model->friction_duty};

    unicycle_status status =
        unicycle_linear_discretise(&problem.system, period_s, scaled.a, scaled.b, work, floats);
    if (status == UNICYCLE_OK) {
        status = unicycle_lqr_solve(&problem, result.gain, NULL, work, floats);
    }
    if (status != UNICYCLE_OK) {
        return status;
    }
    for (size_t i = 0; i < STATES; i++) {
        result.gain[i] /= units[i];
    }
    for (size_t i = RATE; i <= SPEED; i++) {
        memcpy(result.dynamics[i - RATE], &model->a[i * STATES], STATES * sizeof *model->a);
        result.dynamics[i - RATE][STATES] = model->b[i];
    }
    *policy = result;
    return UNICYCLE_OK;
}

unicycle_status unicycle_model_recoverable_lean(const unicycle_model *model, float duty_limit,
                                                float *lean_rad) {
    if (model == NULL || lean_rad == NULL || !unicycle_is_at_least_zero(model->friction_duty) ||
        !unicycle_within(duty_limit, 0.0f, 1.0f)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const unicycle_linear system = unicycle_model_system(model);
    unicycle_pole poles[STATES];
    float work[UNICYCLE_LINEAR_FLOATS(STATES, 1)];
    const unicycle_status status =
        unicycle_linear_poles(&system, poles, work, sizeof work / sizeof *work);
    if (status != UNICYCLE_OK) {
        return status;
    }
    if (model->a[RATE * STATES + ANGLE] <= 0.0f) {
        *lean_rad = INFINITY;
        return UNICYCLE_OK;
    }
    /* The falling mode z = pole angle + rate + weight speed obeys dz/dt = pole z + authority duty.
     * It can be turned round only while the second term can outweigh the first. */
    const float pole = poles[0].real;
    const float weight =
        model->a[RATE * STATES + SPEED] / (pole - model->a[SPEED * STATES + SPEED]);
    const float authority = model->b[RATE] + weight * model->b[SPEED];
    const float duty = unicycle_max(duty_limit - model->friction_duty, 0.0f);
    *lean_rad = fabsf(authority) * duty / (pole * pole);
    return UNICYCLE_OK;
}
