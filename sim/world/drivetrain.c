#include "world/drivetrain.h"

#include "robot/winding.h"

#define GEAR_DAMPING_RATIO 0.3

/* Below this a shaft counts as stuck. MuJoCo's friction lets it creep. */
#define STUCK_RADPS 0.02

/* A supply that heavy braking would drag lower has browned out. */
#define LEAST_SUPPLY 0.1

static double past_dead_band(double duty, double band) {
    return (duty - within(duty, band)) / (1.0 - band);
}

static void set_motor_law(unicycle_drivetrain *drivetrain, const unicycle_robot *robot,
                          const unicycle_robot_wheel *wheel, double supply, double speed_radps) {
    const double duty = past_dead_band(drivetrain->duty, wheel->dead_band_duty);
    const double stall_nm = drivetrain->powered ? wheel->stall_torque_nm : 0.0;
    const bool brakes = wheel->drive == UNICYCLE_DRIVE_BRAKE;
    if (wheel->winding_time_s == 0.0) {
        drivetrain->motor = (unicycle_motor_law){
            .torque_nm = stall_nm * duty * supply,
            .damping_nms = stall_nm * (brakes ? 1.0 : fabs(duty)) / wheel->no_load_speed_radps};
        return;
    }
    const double back_emf = speed_radps / wheel->no_load_speed_radps;
    const double periods = wheel->winding_time_s * unicycle_robot_pwm_hz(robot);
    const double mean = brakes ? duty * supply - back_emf
                               : unicycle_winding_mean_current(duty, supply, back_emf, periods);
    drivetrain->heading_for = drivetrain->powered ? mean : 0.0;
    drivetrain->motor =
        (unicycle_motor_law){.torque_nm = wheel->stall_torque_nm * drivetrain->current};
}

static double friction_nm(const unicycle_robot_wheel *wheel, double speed_radps, double load_nm) {
    const double stuck = fabs(speed_radps) < STUCK_RADPS ? wheel->stiction : 0.0;
    return wheel->friction_nm * (1.0 + stuck) + wheel->load_friction * fabs(load_nm);
}

/* Teeth that touch can push, and cannot pull. */
static double gear_torque_nm(const unicycle_robot_wheel *wheel, double twist_rad,
                             double twist_radps) {
    const double squeeze_rad = twist_rad - within(twist_rad, 0.5 * wheel->backlash_rad);
    const double stiffness = gear_stiffness_nm_per_rad(wheel);
    const double damping = 2.0 * GEAR_DAMPING_RATIO * stiffness / gear_frequency_radps(wheel);
    const double torque_nm = stiffness * squeeze_rad + damping * twist_radps;
    return wheel->backlash_rad == 0.0 || torque_nm * squeeze_rad > 0.0 ? torque_nm : 0.0;
}

void unicycle_drivetrains_couple(unicycle_drivetrain drivetrains[UNICYCLE_AXES],
                                 unicycle_plant *plant, const unicycle_body_state *state) {
    const unicycle_robot *robot = &plant->robot;
    const double load = fabs(drivetrains[0].current) + fabs(drivetrains[1].current);
    const double supply = fmax(1.0 - robot->supply_sag * load, LEAST_SUPPLY);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_drivetrain *drivetrain = &drivetrains[i];
        const unicycle_robot_wheel *wheel = &robot->wheels[i];
        const double speed = shaft_speed_radps(drivetrain, wheel, state->wheel_speed_radps[i]);
        set_motor_law(drivetrain, robot, wheel, supply, speed);
        if (has_gears(wheel)) {
            plant->motors[i] = (unicycle_motor_law){
                .torque_nm =
                    gear_torque_nm(wheel, drivetrain->rotor_angle_rad - state->wheel_angle_rad[i],
                                   speed - state->wheel_speed_radps[i])};
        } else {
            plant->motors[i] = drivetrain->motor;
            plant->motors[i].friction_nm =
                friction_nm(wheel, speed, motor_torque_nm(&drivetrain->motor, speed));
        }
    }
}

/* Friction takes what stops the rotor within the step, if it can, so a stuck one does not chatter.
 */
static void turn_rotor(unicycle_drivetrain *drivetrain, const unicycle_robot_wheel *wheel,
                       double gear_nm, double duration_s) {
    const double per_nm = duration_s / wheel->rotor_inertia_kgm2;
    const double before = drivetrain->rotor_speed_radps;
    const double free = before + per_nm * (motor_torque_nm(&drivetrain->motor, before) - gear_nm);
    drivetrain->rotor_speed_radps =
        free - within(free, per_nm * friction_nm(wheel, before, gear_nm));
    drivetrain->rotor_angle_rad += duration_s * drivetrain->rotor_speed_radps;
}

void unicycle_drivetrains_step(unicycle_drivetrain drivetrains[UNICYCLE_AXES],
                               const unicycle_plant *plant, const unicycle_body_state *state,
                               double duration_s) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_drivetrain *drivetrain = &drivetrains[i];
        const unicycle_robot_wheel *wheel = &plant->robot.wheels[i];
        const double speed = shaft_speed_radps(drivetrain, wheel, state->wheel_speed_radps[i]);
        if (wheel->winding_time_s > 0.0) {
            /* A new duty also waits for the next period of the PWM: half of one, on average. */
            const double lag_s = wheel->winding_time_s + 0.5 / unicycle_robot_pwm_hz(&plant->robot);
            drivetrain->current -=
                expm1(-duration_s / lag_s) * (drivetrain->heading_for - drivetrain->current);
        } else {
            drivetrain->current =
                motor_torque_nm(&drivetrain->motor, speed) / wheel->stall_torque_nm;
        }
        if (has_gears(wheel)) {
            turn_rotor(drivetrain, wheel, plant->motors[i].torque_nm, duration_s);
        }
    }
}
