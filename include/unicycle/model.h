/** @file
 * @brief Linear models of the unicycle's two axes, and the policy that balances each.
 *
 * docs/models.md derives the equations.
 */
#ifndef UNICYCLE_MODEL_H
#define UNICYCLE_MODEL_H

#include <unicycle/linear.h>
#include <unicycle/settings.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A DC motor and its gearbox, as seen at the wheel: torque = k_t (duty V - k_e speed) / R. */
typedef struct unicycle_motor {
    float torque_nm_per_a;      /**< k_t. Losses in a gearbox make it smaller than k_e. */
    float back_emf_v_per_radps; /**< k_e. */
    float resistance_ohm;       /**< R. */
    float supply_v;             /**< V. */
    float friction_nm;          /**< Coulomb friction; may be 0. */
    bool torque_drive;          /**< Its driver holds the current, so torque = k_t duty V / R. */
} unicycle_motor;

/** The pitch axis: a body on the axle of a wheel that rolls without slip. */
typedef struct unicycle_rolling_plant {
    float body_mass_kg;       /**< m_R: everything but the rolling wheel. */
    float body_height_m;      /**< l: its centre of mass above the axle; negative below it. */
    float body_inertia_kgm2;  /**< I_R: about that centre of mass. */
    float wheel_mass_kg;      /**< m_W. */
    float wheel_radius_m;     /**< r. */
    float wheel_inertia_kgm2; /**< I_W: about the axle. */
    unicycle_motor motor;     /**< Between body and wheel. */
} unicycle_rolling_plant;

/** The roll axis: a body that pivots on the ground and carries a flywheel. */
typedef struct unicycle_reaction_plant {
    float mass_kg;            /**< m: the whole robot. */
    float height_m;           /**< l: its centre of mass above the ground. */
    float inertia_kgm2;       /**< I_R: about the ground contact, without the flywheel's spin. */
    float wheel_inertia_kgm2; /**< I_W: the flywheel about its axis. */
    float belt_stiffness_nm_per_rad; /**< k_belt: the torque with which a flat tyre rights it. */
    unicycle_motor motor;            /**< Between body and flywheel. */
} unicycle_reaction_plant;

/**
 * One axis near upright: dx/dt = A x + B duty.
 *
 * The states are the angle (rad), its rate and the wheel's speed relative to the body (rad/s).
 */
typedef struct unicycle_model {
    float a[UNICYCLE_AXIS_STATES * UNICYCLE_AXIS_STATES]; /**< A, row-major. */
    float b[UNICYCLE_AXIS_STATES];                        /**< B. */
    float no_load_speed_radps;                            /**< V / k_e. */
    float friction_duty; /**< Friction over stall torque. A and B leave friction out. */
} unicycle_model;

/**
 * A motor that has this stall torque, no-load speed and friction at full duty.
 *
 * The models depend on nothing else, so its supply and resistance are set to 1.
 */
unicycle_motor unicycle_motor_from_ratings(float stall_torque_nm, float no_load_speed_radps,
                                           float friction_nm);

/** Models the pitch axis. @return UNICYCLE_ERROR_ARGUMENT if @p plant is not physical. */
unicycle_status unicycle_model_rolling(const unicycle_rolling_plant *plant, unicycle_model *model);

/** Models the roll axis. @return UNICYCLE_ERROR_ARGUMENT if @p plant is not physical. */
unicycle_status unicycle_model_reaction(const unicycle_reaction_plant *plant,
                                        unicycle_model *model);

/** A view of @p model for the functions of linear.h. It points into @p model. */
unicycle_linear unicycle_model_system(const unicycle_model *model);

/**
 * Designs the policy for one axis at a tick of @p period_s, with the cost that the learner uses.
 *
 * Its `balance_rad` and `delay_s` are 0; set the latter if the IMUs' latency is known.
 *
 * @return UNICYCLE_ERROR_ARGUMENT unless the no-load speed is positive and the friction at least 0,
 * or an error of unicycle_linear_discretise() or unicycle_lqr_solve().
 */
unicycle_status unicycle_model_policy(const unicycle_model *model, float period_s,
                                      unicycle_axis_policy *policy);

/**
 * Writes the largest lean at rest from which any controller can recover with at most @p duty_limit
 * and against the model's friction. It is infinite if the axis does not fall by itself.
 *
 * @return UNICYCLE_ERROR_ARGUMENT unless @p duty_limit is 0 to 1, or an error of
 * unicycle_linear_poles().
 */
unicycle_status unicycle_model_recoverable_lean(const unicycle_model *model, float duty_limit,
                                                float *lean_rad);

#ifdef __cplusplus
}
#endif

#endif
