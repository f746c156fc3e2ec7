/* The public declarations of release 0.1.0. api.c defines the macros. */
#include <unicycle/cart_pole.h>
#include <unicycle/config.h>
#include <unicycle/controller.h>
#include <unicycle/euler.h>
#include <unicycle/fusion.h>
#include <unicycle/hal.h>
#include <unicycle/imu.h>
#include <unicycle/inertia.h>
#include <unicycle/io.h>
#include <unicycle/linear.h>
#include <unicycle/loop.h>
#include <unicycle/lqr.h>
#include <unicycle/model.h>
#include <unicycle/port.h>
#include <unicycle/qlearn.h>
#include <unicycle/rls.h>
#include <unicycle/settings.h>
#include <unicycle/state.h>
#include <unicycle/status.h>
#include <unicycle/storage.h>
#include <unicycle/tilt.h>
#include <unicycle/unicycle.h>
#include <unicycle/conformance.h>

/* cart_pole.h */
VALUE(UNICYCLE_CART_POSITION, 0);
VALUE(UNICYCLE_CART_SPEED, 1);
VALUE(UNICYCLE_POLE_ANGLE, 2);
VALUE(UNICYCLE_POLE_RATE, 3);
VALUE(UNICYCLE_CART_POLE_STATES, 4);
FIELD(unicycle_cart_pole, cart_mass_kg, float *);
FIELD(unicycle_cart_pole, pole_mass_kg, float *);
FIELD(unicycle_cart_pole, pole_length_m, float *);
FIELD(unicycle_cart_pole, friction_n_per_mps, float *);
FIRST(unicycle_cart_pole, cart_mass_kg);
NEXT(unicycle_cart_pole, cart_mass_kg, pole_mass_kg);
NEXT(unicycle_cart_pole, pole_mass_kg, pole_length_m);
NEXT(unicycle_cart_pole, pole_length_m, friction_n_per_mps);
FIELD(unicycle_cart_pole_transfer, position, float (*)[UNICYCLE_CART_POLE_STATES + 1]);
FIELD(unicycle_cart_pole_transfer, angle, float (*)[UNICYCLE_CART_POLE_STATES + 1]);
FIELD(unicycle_cart_pole_transfer, denominator, float (*)[UNICYCLE_CART_POLE_STATES + 1]);
FIRST(unicycle_cart_pole_transfer, position);
NEXT(unicycle_cart_pole_transfer, position, angle);
NEXT(unicycle_cart_pole_transfer, angle, denominator);
FUNCTION(unicycle_cart_pole_default, unicycle_cart_pole (*)(void));
FUNCTION(unicycle_cart_pole_step, unicycle_status (*)(const unicycle_cart_pole *plant, float force_n, float step_s, float state[UNICYCLE_CART_POLE_STATES]));
FUNCTION(unicycle_cart_pole_transfer_functions, unicycle_status (*)(const unicycle_cart_pole *plant, unicycle_cart_pole_transfer *transfer));

/* config.h */
VALUE(UNICYCLE_DRIVE_BRAKE, 0);
VALUE(UNICYCLE_DRIVE_COAST, 1);
VALUE(UNICYCLE_LAYOUT_AXES, 0);
VALUE(UNICYCLE_LAYOUT_PUBLISHED, 1);
FIELD(unicycle_wheel_config, counts_per_turn, uint32_t *);
FIELD(unicycle_wheel_config, no_load_speed_radps, float *);
FIELD(unicycle_wheel_config, drive, unicycle_drive *);
FIRST(unicycle_wheel_config, counts_per_turn);
NEXT(unicycle_wheel_config, counts_per_turn, no_load_speed_radps);
NEXT(unicycle_wheel_config, no_load_speed_radps, drive);
FIELD(unicycle_config, period_s, float *);
FIELD(unicycle_config, wheel_radius_m, float *);
FIELD(unicycle_config, wheels, unicycle_wheel_config (*)[UNICYCLE_AXES]);
FIELD(unicycle_config, imu_count, size_t *);
FIELD(unicycle_config, mounts, unicycle_imu_mount (*)[UNICYCLE_MAX_IMUS]);
FIELD(unicycle_config, accel_weights, const float **);
FIELD(unicycle_config, layout, unicycle_layout *);
FIELD(unicycle_config, critic, unicycle_critic *);
FIELD(unicycle_config, seed, uint32_t *);
FIELD(unicycle_config, settings, unicycle_settings *);
FIRST(unicycle_config, period_s);
NEXT(unicycle_config, period_s, wheel_radius_m);
NEXT(unicycle_config, wheel_radius_m, wheels);
NEXT(unicycle_config, wheels, imu_count);
NEXT(unicycle_config, imu_count, mounts);
NEXT(unicycle_config, mounts, accel_weights);
NEXT(unicycle_config, accel_weights, layout);
NEXT(unicycle_config, layout, critic);
NEXT(unicycle_config, critic, seed);
NEXT(unicycle_config, seed, settings);
FUNCTION(unicycle_config_default, unicycle_config (*)(void));
FUNCTION(unicycle_config_accel_weights, unicycle_status (*)(const unicycle_config *config, float *weights));

/* controller.h */
VALUE(UNICYCLE_COVARIANCE_COUNT, 12);
FUNCTION(unicycle_controller_init, unicycle_status (*)(unicycle_controller **controller, unicycle_cell *memory, size_t cells, const unicycle_config *config));
FUNCTION(unicycle_controller_step, void (*)(unicycle_controller *controller, const unicycle_inputs *inputs, unicycle_outputs *outputs));
FUNCTION(unicycle_controller_state, const unicycle_state *(*)(const unicycle_controller *controller));
FUNCTION(unicycle_controller_settings, const unicycle_settings *(*)(const unicycle_controller *controller));
FUNCTION(unicycle_controller_set_settings, unicycle_status (*)(unicycle_controller *controller, const unicycle_settings *settings));
FUNCTION(unicycle_controller_set_tuning, unicycle_status (*)(unicycle_controller *controller, const unicycle_tuning *tuning));
FUNCTION(unicycle_controller_covariance, void (*)(const unicycle_controller *controller, float diagonal[UNICYCLE_COVARIANCE_COUNT]));
FUNCTION(unicycle_controller_stop, void (*)(unicycle_controller *controller));
FUNCTION(unicycle_controller_go_to, unicycle_status (*)(unicycle_controller *controller, float distance_m));
FUNCTION(unicycle_controller_set_speed, unicycle_status (*)(unicycle_controller *controller, float speed_mps));
FUNCTION(unicycle_controller_turn, unicycle_status (*)(unicycle_controller *controller, float angle_rad));

/* euler.h */
FIELD(unicycle_euler, roll, float *);
FIELD(unicycle_euler, pitch, float *);
FIELD(unicycle_euler, yaw, float *);
FIRST(unicycle_euler, roll);
NEXT(unicycle_euler, roll, pitch);
NEXT(unicycle_euler, pitch, yaw);
FIELD(unicycle_complementary, angles_rad, unicycle_euler *);
FIELD(unicycle_complementary, rates_radps, unicycle_euler *);
FIELD(unicycle_complementary, roll_kappa, float *);
FIELD(unicycle_complementary, pitch_kappa, float *);
FIELD(unicycle_complementary, started, bool *);
FIRST(unicycle_complementary, angles_rad);
NEXT(unicycle_complementary, angles_rad, rates_radps);
NEXT(unicycle_complementary, rates_radps, roll_kappa);
NEXT(unicycle_complementary, roll_kappa, pitch_kappa);
NEXT(unicycle_complementary, pitch_kappa, started);
FUNCTION(unicycle_euler_from_up, unicycle_euler (*)(const float up[3]));
FUNCTION(unicycle_euler_to_up, void (*)(unicycle_euler angles, float up[3]));
FUNCTION(unicycle_euler_rates, unicycle_euler (*)(unicycle_euler angles, const float gyro_radps[3]));
FUNCTION(unicycle_complementary_init, unicycle_status (*)(unicycle_complementary *filter, float roll_kappa, float pitch_kappa));
FUNCTION(unicycle_complementary_update, unicycle_status (*)(unicycle_complementary *filter, const float accel_mps2[3], const float gyro_radps[3], float dt_s));
FUNCTION(unicycle_inclination_one_axis, float (*)(float accel_mps2));
FUNCTION(unicycle_inclination_two_axes, float (*)(float accel_x_mps2, float accel_y_mps2));
FUNCTION(unicycle_inclination_three_axes, void (*)(const float accel_mps2[3], float angles_rad[3]));

/* fusion.h */
FIELD(unicycle_fusion, count, size_t *);
FIELD(unicycle_fusion, weights, const float **);
FIELD(unicycle_fusion, rank, size_t *);
FIELD(unicycle_fusion, error, float *);
FIELD(unicycle_fusion, noise_gain, float *);
FIELD(unicycle_fusion, lever_arm_m, float (*)[3]);
FIRST(unicycle_fusion, count);
NEXT(unicycle_fusion, count, weights);
NEXT(unicycle_fusion, weights, rank);
NEXT(unicycle_fusion, rank, error);
NEXT(unicycle_fusion, error, noise_gain);
NEXT(unicycle_fusion, noise_gain, lever_arm_m);
FUNCTION(unicycle_fusion_init, unicycle_status (*)(unicycle_fusion *fusion, float *storage, size_t floats, const float *positions_m, size_t count, float noise_penalty_m));
FUNCTION(unicycle_fusion_gravity, void (*)(const unicycle_fusion *fusion, const float *accels_mps2, float gravity_mps2[3]));
FUNCTION(unicycle_fusion_dynamics, unicycle_status (*)(const unicycle_fusion *fusion, const float *accels_mps2, float dynamics[3][3]));

/* hal.h */
VALUE(UNICYCLE_LINK_LINE_BYTES, 512);
VALUE(UNICYCLE_STORAGE_SLOTS, 2);
VALUE(UNICYCLE_STORAGE_SLOT_BYTES, 4096);
FIELD(unicycle_hal, context, void **);
FIELD(unicycle_hal, now_us, uint64_t (**)(void *context));
FIELD(unicycle_hal, wait_tick, bool (**)(void *context));
FIELD(unicycle_hal, read, void (**)(void *context, unicycle_inputs *inputs));
FIELD(unicycle_hal, write, void (**)(void *context, const unicycle_outputs *outputs));
FIELD(unicycle_hal, link_read, size_t (**)(void *context, char *bytes, size_t capacity));
FIELD(unicycle_hal, link_write, bool (**)(void *context, const char *bytes, size_t count));
FIELD(unicycle_hal, storage_read, bool (**)(void *context, unsigned slot, size_t offset, void *bytes, size_t count));
FIELD(unicycle_hal, storage_erase, bool (**)(void *context, unsigned slot));
FIELD(unicycle_hal, storage_write, bool (**)(void *context, unsigned slot, size_t offset, const void *bytes, size_t count));
FIRST(unicycle_hal, context);
NEXT(unicycle_hal, context, now_us);
NEXT(unicycle_hal, now_us, wait_tick);
NEXT(unicycle_hal, wait_tick, read);
NEXT(unicycle_hal, read, write);
NEXT(unicycle_hal, write, link_read);
NEXT(unicycle_hal, link_read, link_write);
NEXT(unicycle_hal, link_write, storage_read);
NEXT(unicycle_hal, storage_read, storage_erase);
NEXT(unicycle_hal, storage_erase, storage_write);

/* imu.h */
FIELD(unicycle_imu_sample, time_us, uint64_t *);
FIELD(unicycle_imu_sample, accel_mps2, float (*)[3]);
FIELD(unicycle_imu_sample, gyro_radps, float (*)[3]);
FIELD(unicycle_imu_sample, clipped, bool *);
FIRST(unicycle_imu_sample, time_us);
NEXT(unicycle_imu_sample, time_us, accel_mps2);
NEXT(unicycle_imu_sample, accel_mps2, gyro_radps);
NEXT(unicycle_imu_sample, gyro_radps, clipped);
FIELD(unicycle_imu_mount, position_m, float (*)[3]);
FIELD(unicycle_imu_mount, rotation, float (*)[3][3]);
FIRST(unicycle_imu_mount, position_m);
NEXT(unicycle_imu_mount, position_m, rotation);
FIELD(unicycle_imu_calibration, accel_offset_mps2, float (*)[3]);
FIELD(unicycle_imu_calibration, accel_scale, float (*)[3]);
FIELD(unicycle_imu_calibration, gyro_offset_radps, float (*)[3]);
FIRST(unicycle_imu_calibration, accel_offset_mps2);
NEXT(unicycle_imu_calibration, accel_offset_mps2, accel_scale);
NEXT(unicycle_imu_calibration, accel_scale, gyro_offset_radps);

/* inertia.h */
VALUE(UNICYCLE_ALONG_X, 0);
VALUE(UNICYCLE_ALONG_Y, 1);
VALUE(UNICYCLE_ALONG_Z, 2);
FIELD(unicycle_part, mass_kg, float *);
FIELD(unicycle_part, centre_m, float (*)[3]);
FIELD(unicycle_part, inertia_kgm2, float (*)[3]);
FIRST(unicycle_part, mass_kg);
NEXT(unicycle_part, mass_kg, centre_m);
NEXT(unicycle_part, centre_m, inertia_kgm2);
FUNCTION(unicycle_part_disc, unicycle_part (*)(float mass_kg, float radius_m, float width_m, unicycle_direction axis));
FUNCTION(unicycle_part_ring, unicycle_part (*)(float mass_kg, float inner_radius_m, float outer_radius_m, float width_m, unicycle_direction axis));
FUNCTION(unicycle_part_box, unicycle_part (*)(float mass_kg, float x_m, float y_m, float z_m));
FUNCTION(unicycle_part_moved, unicycle_part (*)(unicycle_part part, float x_m, float y_m, float z_m));
FUNCTION(unicycle_part_inertia_about_origin, float (*)(const unicycle_part *part, unicycle_direction axis));
FUNCTION(unicycle_part_combine, unicycle_status (*)(const unicycle_part *parts, size_t count, unicycle_part *whole));

/* io.h */
LIMIT(UNICYCLE_MAX_IMUS, 8);
VALUE(UNICYCLE_ROLL, 0);
VALUE(UNICYCLE_PITCH, 1);
VALUE(UNICYCLE_REACTION, 0);
VALUE(UNICYCLE_ROLLING, 1);
VALUE(UNICYCLE_AXES, 2);
FIELD(unicycle_inputs, time_us, uint64_t *);
FIELD(unicycle_inputs, imus, unicycle_imu_sample (*)[UNICYCLE_MAX_IMUS]);
FIELD(unicycle_inputs, encoders, uint16_t (*)[UNICYCLE_AXES]);
FIELD(unicycle_inputs, current_a, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_inputs, run_switch, bool *);
FIELD(unicycle_inputs, log_switch, bool *);
FIELD(unicycle_inputs, button, bool *);
FIRST(unicycle_inputs, time_us);
NEXT(unicycle_inputs, time_us, imus);
NEXT(unicycle_inputs, imus, encoders);
NEXT(unicycle_inputs, encoders, current_a);
NEXT(unicycle_inputs, current_a, run_switch);
NEXT(unicycle_inputs, run_switch, log_switch);
NEXT(unicycle_inputs, log_switch, button);
FIELD(unicycle_outputs, duty, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_outputs, motors_on, bool *);
FIELD(unicycle_outputs, led, bool *);
FIRST(unicycle_outputs, duty);
NEXT(unicycle_outputs, duty, motors_on);
NEXT(unicycle_outputs, motors_on, led);

/* linear.h */
LIMIT(UNICYCLE_LINEAR_MAX_SIZE, 256);
FIELD(unicycle_linear, states, size_t *);
FIELD(unicycle_linear, inputs, size_t *);
FIELD(unicycle_linear, a, const float **);
FIELD(unicycle_linear, b, const float **);
FIRST(unicycle_linear, states);
NEXT(unicycle_linear, states, inputs);
NEXT(unicycle_linear, inputs, a);
NEXT(unicycle_linear, a, b);
FIELD(unicycle_pole, real, float *);
FIELD(unicycle_pole, imaginary, float *);
FIRST(unicycle_pole, real);
NEXT(unicycle_pole, real, imaginary);
FUNCTION(unicycle_linear_discretise, unicycle_status (*)(const unicycle_linear *system, float period_s, float *a, float *b, float *work, size_t floats));
FUNCTION(unicycle_linear_poles, unicycle_status (*)(const unicycle_linear *system, unicycle_pole *poles, float *work, size_t floats));
FUNCTION(unicycle_linear_transfer, unicycle_status (*)(const unicycle_linear *system, size_t input, const float *output, float *numerator, float *denominator, float *work, size_t floats));
FUNCTION(unicycle_linear_controllability_rank, unicycle_status (*)(const unicycle_linear *system, size_t *rank, float *work, size_t floats));

/* loop.h */
FUNCTION(unicycle_loop_init, unicycle_status (*)(unicycle_loop **loop, unicycle_cell *memory, size_t cells, const unicycle_config *config, const unicycle_hal *hal));
FUNCTION(unicycle_loop_tick, bool (*)(unicycle_loop *loop));
FUNCTION(unicycle_loop_controller, unicycle_controller *(*)(unicycle_loop *loop));

/* lqr.h */
FIELD(unicycle_lqr_problem, system, unicycle_linear *);
FIELD(unicycle_lqr_problem, state_cost, const float **);
FIELD(unicycle_lqr_problem, input_cost, const float **);
FIRST(unicycle_lqr_problem, system);
NEXT(unicycle_lqr_problem, system, state_cost);
NEXT(unicycle_lqr_problem, state_cost, input_cost);
FUNCTION(unicycle_lqr_solve, unicycle_status (*)(const unicycle_lqr_problem *problem, float *gain, float *value, float *work, size_t floats));

/* model.h */
FIELD(unicycle_motor, torque_nm_per_a, float *);
FIELD(unicycle_motor, back_emf_v_per_radps, float *);
FIELD(unicycle_motor, resistance_ohm, float *);
FIELD(unicycle_motor, supply_v, float *);
FIELD(unicycle_motor, friction_nm, float *);
FIRST(unicycle_motor, torque_nm_per_a);
NEXT(unicycle_motor, torque_nm_per_a, back_emf_v_per_radps);
NEXT(unicycle_motor, back_emf_v_per_radps, resistance_ohm);
NEXT(unicycle_motor, resistance_ohm, supply_v);
NEXT(unicycle_motor, supply_v, friction_nm);
FIELD(unicycle_rolling_plant, body_mass_kg, float *);
FIELD(unicycle_rolling_plant, body_height_m, float *);
FIELD(unicycle_rolling_plant, body_inertia_kgm2, float *);
FIELD(unicycle_rolling_plant, wheel_mass_kg, float *);
FIELD(unicycle_rolling_plant, wheel_radius_m, float *);
FIELD(unicycle_rolling_plant, wheel_inertia_kgm2, float *);
FIELD(unicycle_rolling_plant, motor, unicycle_motor *);
FIRST(unicycle_rolling_plant, body_mass_kg);
NEXT(unicycle_rolling_plant, body_mass_kg, body_height_m);
NEXT(unicycle_rolling_plant, body_height_m, body_inertia_kgm2);
NEXT(unicycle_rolling_plant, body_inertia_kgm2, wheel_mass_kg);
NEXT(unicycle_rolling_plant, wheel_mass_kg, wheel_radius_m);
NEXT(unicycle_rolling_plant, wheel_radius_m, wheel_inertia_kgm2);
NEXT(unicycle_rolling_plant, wheel_inertia_kgm2, motor);
FIELD(unicycle_reaction_plant, mass_kg, float *);
FIELD(unicycle_reaction_plant, height_m, float *);
FIELD(unicycle_reaction_plant, inertia_kgm2, float *);
FIELD(unicycle_reaction_plant, wheel_inertia_kgm2, float *);
FIELD(unicycle_reaction_plant, belt_stiffness_nm_per_rad, float *);
FIELD(unicycle_reaction_plant, motor, unicycle_motor *);
FIRST(unicycle_reaction_plant, mass_kg);
NEXT(unicycle_reaction_plant, mass_kg, height_m);
NEXT(unicycle_reaction_plant, height_m, inertia_kgm2);
NEXT(unicycle_reaction_plant, inertia_kgm2, wheel_inertia_kgm2);
NEXT(unicycle_reaction_plant, wheel_inertia_kgm2, belt_stiffness_nm_per_rad);
NEXT(unicycle_reaction_plant, belt_stiffness_nm_per_rad, motor);
FIELD(unicycle_model, a, float (*)[UNICYCLE_AXIS_STATES * UNICYCLE_AXIS_STATES]);
FIELD(unicycle_model, b, float (*)[UNICYCLE_AXIS_STATES]);
FIELD(unicycle_model, no_load_speed_radps, float *);
FIELD(unicycle_model, friction_duty, float *);
FIRST(unicycle_model, a);
NEXT(unicycle_model, a, b);
NEXT(unicycle_model, b, no_load_speed_radps);
NEXT(unicycle_model, no_load_speed_radps, friction_duty);
FUNCTION(unicycle_motor_from_ratings, unicycle_motor (*)(float stall_torque_nm, float no_load_speed_radps, float friction_nm));
FUNCTION(unicycle_model_rolling, unicycle_status (*)(const unicycle_rolling_plant *plant, unicycle_model *model));
FUNCTION(unicycle_model_reaction, unicycle_status (*)(const unicycle_reaction_plant *plant, unicycle_model *model));
FUNCTION(unicycle_model_system, unicycle_linear (*)(const unicycle_model *model));
FUNCTION(unicycle_model_policy, unicycle_status (*)(const unicycle_model *model, float period_s, unicycle_axis_policy *policy));
FUNCTION(unicycle_model_recoverable_lean, unicycle_status (*)(const unicycle_model *model, float duty_limit, float *lean_rad));

/* port.h */
FUNCTION(unicycle_port_open, unicycle_status (*)(const unicycle_hal **hal, const unicycle_config *config, int argc, char **argv));
FUNCTION(unicycle_port_close, int (*)(unicycle_status status));

/* qlearn.h */
LIMIT(UNICYCLE_QLEARN_MAX_SIZE, 64);
VALUE(UNICYCLE_CRITIC_TRANSITION, 0);
VALUE(UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE, 1);
FIELD(unicycle_qlearn_config, states, size_t *);
FIELD(unicycle_qlearn_config, inputs, size_t *);
FIELD(unicycle_qlearn_config, extras, size_t *);
FIELD(unicycle_qlearn_config, critic, unicycle_critic *);
FIELD(unicycle_qlearn_config, value_iteration, bool *);
FIELD(unicycle_qlearn_config, costs, const float **);
FIELD(unicycle_qlearn_config, discount, float *);
FIELD(unicycle_qlearn_config, forgetting, float *);
FIELD(unicycle_qlearn_config, delta, float *);
FIELD(unicycle_qlearn_config, smoothing_steps, float *);
FIELD(unicycle_qlearn_config, settle_change, float *);
FIELD(unicycle_qlearn_config, settle_steps, uint32_t *);
FIELD(unicycle_qlearn_config, probe_hold_steps, uint32_t *);
FIELD(unicycle_qlearn_config, seed, uint32_t *);
FIRST(unicycle_qlearn_config, states);
NEXT(unicycle_qlearn_config, states, inputs);
NEXT(unicycle_qlearn_config, inputs, extras);
NEXT(unicycle_qlearn_config, extras, critic);
NEXT(unicycle_qlearn_config, critic, value_iteration);
NEXT(unicycle_qlearn_config, value_iteration, costs);
NEXT(unicycle_qlearn_config, costs, discount);
NEXT(unicycle_qlearn_config, discount, forgetting);
NEXT(unicycle_qlearn_config, forgetting, delta);
NEXT(unicycle_qlearn_config, delta, smoothing_steps);
NEXT(unicycle_qlearn_config, smoothing_steps, settle_change);
NEXT(unicycle_qlearn_config, settle_change, settle_steps);
NEXT(unicycle_qlearn_config, settle_steps, probe_hold_steps);
NEXT(unicycle_qlearn_config, probe_hold_steps, seed);
FIELD(unicycle_qlearn, config, unicycle_qlearn_config *);
FIELD(unicycle_qlearn, gain, float **);
FIELD(unicycle_qlearn, kernel, float **);
FIELD(unicycle_qlearn, fit, unicycle_rls *);
FIELD(unicycle_qlearn, change, float *);
FIELD(unicycle_qlearn, policy_updates, uint32_t *);
FIELD(unicycle_qlearn, steps_since_update, uint32_t *);
FIRST(unicycle_qlearn, config);
NEXT(unicycle_qlearn, config, gain);
NEXT(unicycle_qlearn, gain, kernel);
NEXT(unicycle_qlearn, kernel, fit);
NEXT(unicycle_qlearn, fit, change);
NEXT(unicycle_qlearn, change, policy_updates);
NEXT(unicycle_qlearn, policy_updates, steps_since_update);
FUNCTION(unicycle_qlearn_config_default, unicycle_qlearn_config (*)(void));
FUNCTION(unicycle_qlearn_init, unicycle_status (*)(unicycle_qlearn *learner, const unicycle_qlearn_config *config, float *storage, size_t floats));
FUNCTION(unicycle_qlearn_act, void (*)(unicycle_qlearn *learner, const float *state, float probe, float *input));
FUNCTION(unicycle_qlearn_observe, unicycle_status (*)(unicycle_qlearn *learner, const float *state, const float *input, const float *extras, const float *next_state));
FUNCTION(unicycle_qlearn_improve, unicycle_status (*)(unicycle_qlearn *learner));

/* rls.h */
LIMIT(UNICYCLE_RLS_MAX_SIZE, 4096);
FIELD(unicycle_rls_config, parameters, size_t *);
FIELD(unicycle_rls_config, outputs, size_t *);
FIELD(unicycle_rls_config, forgetting, float *);
FIELD(unicycle_rls_config, delta, float *);
FIELD(unicycle_rls_config, covariance_limit, float *);
FIRST(unicycle_rls_config, parameters);
NEXT(unicycle_rls_config, parameters, outputs);
NEXT(unicycle_rls_config, outputs, forgetting);
NEXT(unicycle_rls_config, forgetting, delta);
NEXT(unicycle_rls_config, delta, covariance_limit);
FIELD(unicycle_rls, config, unicycle_rls_config *);
FIELD(unicycle_rls, weights, float **);
FIELD(unicycle_rls, errors, float **);
FIELD(unicycle_rls, change, float *);
FIELD(unicycle_rls, leverage, float *);
FIRST(unicycle_rls, config);
NEXT(unicycle_rls, config, weights);
NEXT(unicycle_rls, weights, errors);
NEXT(unicycle_rls, errors, change);
NEXT(unicycle_rls, change, leverage);
FUNCTION(unicycle_rls_config_default, unicycle_rls_config (*)(void));
FUNCTION(unicycle_rls_init, unicycle_status (*)(unicycle_rls *rls, const unicycle_rls_config *config, float *storage, size_t floats));
FUNCTION(unicycle_rls_update, unicycle_status (*)(unicycle_rls *rls, const float *regressor, const float *targets));
FUNCTION(unicycle_rls_predict, void (*)(const unicycle_rls *rls, const float *regressor, float *outputs));
FUNCTION(unicycle_rls_leverage, float (*)(const unicycle_rls *rls, const float *regressor));
FUNCTION(unicycle_rls_variance, float (*)(const unicycle_rls *rls, size_t parameter));
FUNCTION(unicycle_rls_scale_covariance, unicycle_status (*)(unicycle_rls *rls, float factor));
FUNCTION(unicycle_rls_reset_covariance, void (*)(unicycle_rls *rls));

/* settings.h */
VALUE(UNICYCLE_AXIS_STATES, 3);
VALUE(UNICYCLE_PUBLISHED_STATES, 10);
FIELD(unicycle_axis_policy, gain, float (*)[UNICYCLE_AXIS_STATES]);
FIELD(unicycle_axis_policy, dynamics, float (*)[2][UNICYCLE_AXIS_STATES + 1]);
FIELD(unicycle_axis_policy, friction_duty, float *);
FIELD(unicycle_axis_policy, balance_rad, float *);
FIELD(unicycle_axis_policy, delay_s, float *);
FIRST(unicycle_axis_policy, gain);
NEXT(unicycle_axis_policy, gain, dynamics);
NEXT(unicycle_axis_policy, dynamics, friction_duty);
NEXT(unicycle_axis_policy, friction_duty, balance_rad);
NEXT(unicycle_axis_policy, balance_rad, delay_s);
FIELD(unicycle_policy, axes, unicycle_axis_policy (*)[UNICYCLE_AXES]);
FIELD(unicycle_policy, published_gain, float (*)[UNICYCLE_AXES][UNICYCLE_PUBLISHED_STATES]);
FIRST(unicycle_policy, axes);
NEXT(unicycle_policy, axes, published_gain);
FIELD(unicycle_wiring, motor_reversed, bool (*)[UNICYCLE_AXES]);
FIELD(unicycle_wiring, encoder_reversed, bool (*)[UNICYCLE_AXES]);
FIELD(unicycle_wiring, currents_swapped, bool *);
FIELD(unicycle_wiring, current_scale, float *);
FIRST(unicycle_wiring, motor_reversed);
NEXT(unicycle_wiring, motor_reversed, encoder_reversed);
NEXT(unicycle_wiring, encoder_reversed, currents_swapped);
NEXT(unicycle_wiring, currents_swapped, current_scale);
FIELD(unicycle_tuning, learn, bool *);
FIELD(unicycle_tuning, probe_duty, float *);
FIELD(unicycle_tuning, duty_limit, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_tuning, learning_duty_limit, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_tuning, safety_angle_rad, float *);
FIELD(unicycle_tuning, out_of_bounds_s, float *);
FIELD(unicycle_tuning, episode_limit_s, float *);
FIELD(unicycle_tuning, log_period_s, float *);
FIELD(unicycle_tuning, max_speed_mps, float *);
FIRST(unicycle_tuning, learn);
NEXT(unicycle_tuning, learn, probe_duty);
NEXT(unicycle_tuning, probe_duty, duty_limit);
NEXT(unicycle_tuning, duty_limit, learning_duty_limit);
NEXT(unicycle_tuning, learning_duty_limit, safety_angle_rad);
NEXT(unicycle_tuning, safety_angle_rad, out_of_bounds_s);
NEXT(unicycle_tuning, out_of_bounds_s, episode_limit_s);
NEXT(unicycle_tuning, episode_limit_s, log_period_s);
NEXT(unicycle_tuning, log_period_s, max_speed_mps);
FIELD(unicycle_settings, imus, unicycle_imu_calibration (*)[UNICYCLE_MAX_IMUS]);
FIELD(unicycle_settings, level_rad, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_settings, wiring, unicycle_wiring *);
FIELD(unicycle_settings, tuning, unicycle_tuning *);
FIELD(unicycle_settings, policy, unicycle_policy *);
FIRST(unicycle_settings, imus);
NEXT(unicycle_settings, imus, level_rad);
NEXT(unicycle_settings, level_rad, wiring);
NEXT(unicycle_settings, wiring, tuning);
NEXT(unicycle_settings, tuning, policy);

/* state.h */
VALUE(UNICYCLE_BLOCKER_RUN_SWITCH, 1);
VALUE(UNICYCLE_BLOCKER_BUTTON_HELD, 2);
VALUE(UNICYCLE_BLOCKER_NO_IMU, 4);
VALUE(UNICYCLE_BLOCKER_CALIBRATING, 8);
VALUE(UNICYCLE_BLOCKER_MOVED, 16);
VALUE(UNICYCLE_BLOCKER_TILTED, 32);
VALUE(UNICYCLE_DISARM_NONE, 0);
VALUE(UNICYCLE_DISARM_RUN_SWITCH, 1);
VALUE(UNICYCLE_DISARM_STOP, 2);
VALUE(UNICYCLE_DISARM_FALL, 3);
VALUE(UNICYCLE_DISARM_EPISODE_LIMIT, 4);
VALUE(UNICYCLE_DISARM_SENSORS_LOST, 5);
VALUE(UNICYCLE_DISARM_STALL, 6);
VALUE(UNICYCLE_DISARM_HELD, 7);
VALUE(UNICYCLE_MOTION_HOLDING, 0);
VALUE(UNICYCLE_MOTION_DRIVING, 1);
VALUE(UNICYCLE_MOTION_TURNING, 2);
VALUE(UNICYCLE_MOTION_CANNOT_TURN, 3);
FIELD(unicycle_estimate, angle_rad, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_estimate, rate_radps, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_estimate, rate_change_radps, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_estimate, yaw_rad, float *);
FIELD(unicycle_estimate, yaw_rate_radps, float *);
FIELD(unicycle_estimate, wheel_counts, int64_t (*)[UNICYCLE_AXES]);
FIELD(unicycle_estimate, wheel_speed_radps, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_estimate, current_a, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_estimate, imu_age_s, float *);
FIELD(unicycle_estimate, imus_in_use, uint32_t *);
FIRST(unicycle_estimate, angle_rad);
NEXT(unicycle_estimate, angle_rad, rate_radps);
NEXT(unicycle_estimate, rate_radps, rate_change_radps);
NEXT(unicycle_estimate, rate_change_radps, yaw_rad);
NEXT(unicycle_estimate, yaw_rad, yaw_rate_radps);
NEXT(unicycle_estimate, yaw_rate_radps, wheel_counts);
NEXT(unicycle_estimate, wheel_counts, wheel_speed_radps);
NEXT(unicycle_estimate, wheel_speed_radps, current_a);
NEXT(unicycle_estimate, current_a, imu_age_s);
NEXT(unicycle_estimate, imu_age_s, imus_in_use);
FIELD(unicycle_progress, policy_updates, uint32_t *);
FIELD(unicycle_progress, ticks_since_update, uint32_t *);
FIELD(unicycle_progress, change, float *);
FIELD(unicycle_progress, probe_duty, float (*)[UNICYCLE_AXES]);
FIRST(unicycle_progress, policy_updates);
NEXT(unicycle_progress, policy_updates, ticks_since_update);
NEXT(unicycle_progress, ticks_since_update, change);
NEXT(unicycle_progress, change, probe_duty);
FIELD(unicycle_counters, falls, uint32_t *);
FIELD(unicycle_counters, stalls, uint32_t *);
FIELD(unicycle_counters, imu_dropouts, uint32_t *);
FIELD(unicycle_counters, bad_samples, uint32_t *);
FIELD(unicycle_counters, samples_left_out, uint32_t *);
FIELD(unicycle_counters, policy_reverts, uint32_t *);
FIRST(unicycle_counters, falls);
NEXT(unicycle_counters, falls, stalls);
NEXT(unicycle_counters, stalls, imu_dropouts);
NEXT(unicycle_counters, imu_dropouts, bad_samples);
NEXT(unicycle_counters, bad_samples, samples_left_out);
NEXT(unicycle_counters, samples_left_out, policy_reverts);
FIELD(unicycle_state, time_us, uint64_t *);
FIELD(unicycle_state, dt_s, float *);
FIELD(unicycle_state, armed, bool *);
FIELD(unicycle_state, blockers, uint32_t *);
FIELD(unicycle_state, disarm_reason, unicycle_disarm_reason *);
FIELD(unicycle_state, estimate, unicycle_estimate *);
FIELD(unicycle_state, duty, float (*)[UNICYCLE_AXES]);
FIELD(unicycle_state, motion, unicycle_motion_status *);
FIELD(unicycle_state, distance_m, float *);
FIELD(unicycle_state, position_m, float (*)[2]);
FIELD(unicycle_state, progress, unicycle_progress *);
FIELD(unicycle_state, counters, unicycle_counters *);
FIRST(unicycle_state, time_us);
NEXT(unicycle_state, time_us, dt_s);
NEXT(unicycle_state, dt_s, armed);
NEXT(unicycle_state, armed, blockers);
NEXT(unicycle_state, blockers, disarm_reason);
NEXT(unicycle_state, disarm_reason, estimate);
NEXT(unicycle_state, estimate, duty);
NEXT(unicycle_state, duty, motion);
NEXT(unicycle_state, motion, distance_m);
NEXT(unicycle_state, distance_m, position_m);
NEXT(unicycle_state, position_m, progress);
NEXT(unicycle_state, progress, counters);
FUNCTION(unicycle_blocker_message, const char *(*)(uint32_t blocker));
FUNCTION(unicycle_disarm_message, const char *(*)(unicycle_disarm_reason reason));

/* status.h */
VALUE(UNICYCLE_OK, 0);
VALUE(UNICYCLE_ERROR_ARGUMENT, 1);
VALUE(UNICYCLE_ERROR_NOT_FINITE, 2);
VALUE(UNICYCLE_ERROR_MEMORY, 3);
VALUE(UNICYCLE_ERROR_SINGULAR, 4);
VALUE(UNICYCLE_ERROR_NO_CONVERGENCE, 5);
VALUE(UNICYCLE_ERROR_ARMED, 6);
VALUE(UNICYCLE_ERROR_DISARMED, 7);
VALUE(UNICYCLE_ERROR_STORAGE, 8);
VALUE(UNICYCLE_ERROR_NO_SETTINGS, 9);
VALUE(UNICYCLE_ERROR_VERSION, 10);
VALUE(UNICYCLE_ERROR_OTHER_ROBOT, 11);
VALUE(UNICYCLE_ERROR_PORT, 12);
FUNCTION(unicycle_status_message, const char *(*)(unicycle_status status));

/* storage.h */
FUNCTION(unicycle_storage_save, unicycle_status (*)(const unicycle_hal *hal, const unicycle_controller *controller));
FUNCTION(unicycle_storage_load, unicycle_status (*)(const unicycle_hal *hal, unicycle_controller *controller));

/* tilt.h */
FIELD(unicycle_tilt_config, time_constant_s, float *);
FIELD(unicycle_tilt_config, damping, float *);
FIELD(unicycle_tilt_config, bias_gain, float *);
FIELD(unicycle_tilt_config, rest_s, float *);
FIRST(unicycle_tilt_config, time_constant_s);
NEXT(unicycle_tilt_config, time_constant_s, damping);
NEXT(unicycle_tilt_config, damping, bias_gain);
NEXT(unicycle_tilt_config, bias_gain, rest_s);
FIELD(unicycle_tilt, up, float (*)[3]);
FIELD(unicycle_tilt, angles_rad, unicycle_euler *);
FIELD(unicycle_tilt, rates_radps, unicycle_euler *);
FIELD(unicycle_tilt, gyro_bias_radps, float (*)[3]);
FIRST(unicycle_tilt, up);
NEXT(unicycle_tilt, up, angles_rad);
NEXT(unicycle_tilt, angles_rad, rates_radps);
NEXT(unicycle_tilt, rates_radps, gyro_bias_radps);
FUNCTION(unicycle_tilt_config_default, unicycle_tilt_config (*)(void));
FUNCTION(unicycle_tilt_init, unicycle_status (*)(unicycle_tilt *tilt, const unicycle_tilt_config *config));
FUNCTION(unicycle_tilt_configure, unicycle_status (*)(unicycle_tilt *tilt, const unicycle_tilt_config *config));
FUNCTION(unicycle_tilt_set_bias, unicycle_status (*)(unicycle_tilt *tilt, const float bias_radps[3]));
FUNCTION(unicycle_tilt_update, unicycle_status (*)(unicycle_tilt *tilt, const float accel_mps2[3], const float gyro_radps[3], float dt_s));

/* unicycle.h */
FUNCTION(unicycle_version, const char *(*)(void));

/* conformance.h */
VALUE(UNICYCLE_RULE_FUNCTIONS, 1);
VALUE(UNICYCLE_RULE_CLOCK, 2);
VALUE(UNICYCLE_RULE_PERIOD, 4);
VALUE(UNICYCLE_RULE_MISSED_TICKS, 8);
VALUE(UNICYCLE_RULE_NO_BLOCKING, 16);
VALUE(UNICYCLE_RULE_SAMPLE_TIMES, 32);
VALUE(UNICYCLE_RULE_IMU_UNITS, 64);
VALUE(UNICYCLE_RULE_WHEELS, 128);
VALUE(UNICYCLE_RULE_LINK, 256);
VALUE(UNICYCLE_RULE_STORAGE, 512);
VALUE(UNICYCLE_RULE_RESTORED, 1024);
FIELD(unicycle_conformance, checked, uint32_t *);
FIELD(unicycle_conformance, broken, uint32_t *);
FIRST(unicycle_conformance, checked);
NEXT(unicycle_conformance, checked, broken);
FIELD(unicycle_storage_backup, slots, uint8_t (*)[2][UNICYCLE_STORAGE_SLOT_BYTES]);
FIRST(unicycle_storage_backup, slots);
FUNCTION(unicycle_conformance_run, unicycle_conformance (*)(const unicycle_hal *hal, const unicycle_config *config, unicycle_storage_backup *backup));
FUNCTION(unicycle_conformance_send, void (*)(const unicycle_hal *hal, const unicycle_conformance *result));
