#include "world/drivetrain.h"

#include "robot/winding.h"

/* Below this a shaft counts as stuck. MuJoCo's friction lets it creep. */
#define STUCK_RADPS 0.02

/* A supply that heavy braking would drag lower has browned out. */
#define LEAST_SUPPLY 0.1

/* A torque drive runs out of voltage over this last share of its top speed. */
#define FADING_SPEED 0.02

static double past_dead_band(double duty, double band) {
    return (duty - within(duty, band)) / (1.0 - band);
}

/* The current that a torque drive holds. A sagging supply lowers only its top speed. */
static double held_current(double duty, double supply, double back_emf) {
    const double room = supply - (duty < 0.0 ? -back_emf : back_emf);
    return within(duty, fmax(room / FADING_SPEED, 0.0));
}

static void set_motor_law(unicycle_drivetrain *drivetrain, const unicycle_robot *robot,
                          const unicycle_robot_wheel *wheel, double supply, double step_s) {
    const double duty = past_dead_band(drivetrain->duty, wheel->dead_band_duty);
    const double stall_nm = drivetrain->powered ? wheel->stall_torque_nm : 0.0;
    const bool brakes = wheel->drive == UNICYCLE_DRIVE_BRAKE;
    const bool holds_current = wheel->drive == UNICYCLE_DRIVE_TORQUE;
    const double back_emf = drivetrain->shaft_speed_radps / wheel->no_load_speed_radps;
    if (wheel->winding_time_s == 0.0 && holds_current) {
        drivetrain->motor =
            (unicycle_motor_law){.torque_nm = stall_nm * held_current(duty, supply, back_emf)};
        return;
    }
    if (wheel->winding_time_s == 0.0) {
        drivetrain->motor = (unicycle_motor_law){
            .torque_nm = stall_nm * duty * supply,
            .damping_nms = stall_nm * (brakes ? 1.0 : fabs(duty)) / wheel->no_load_speed_radps};
        return;
    }
    const double periods = wheel->winding_time_s * unicycle_robot_pwm_hz(robot);
    const double mean = holds_current ? held_current(duty, supply, back_emf)
                        : brakes      ? duty * supply - back_emf
                                 : unicycle_winding_mean_current(duty, supply, back_emf, periods);
    /* A new duty also waits for the next period of the PWM: half of one, on average. The step is
     * implicit, so that the torque lags by just this, however long the step is. */
    const double lag_s = wheel->winding_time_s + 0.5 / unicycle_robot_pwm_hz(robot);
    drivetrain->current_per_s =
        ((drivetrain->powered ? mean : 0.0) - drivetrain->current) / (lag_s + step_s);
    drivetrain->motor = (unicycle_motor_law){
        .torque_nm =
            wheel->stall_torque_nm * (drivetrain->current + step_s * drivetrain->current_per_s)};
}

static double friction_nm(const unicycle_robot_wheel *wheel, double speed_radps, double load_nm) {
    const double stuck = fabs(speed_radps) < STUCK_RADPS ? wheel->stiction : 0.0;
    return wheel->friction_nm * (1.0 + stuck) + wheel->load_friction * fabs(load_nm);
}

static double squeeze_rad(const unicycle_robot_wheel *wheel, double twist_rad) {
    return twist_rad - within(twist_rad, 0.5 * wheel->backlash_rad);
}

/* The mean over a step, in part of which the teeth may be apart. They can push, and cannot pull. */
static double gear_torque_nm(const unicycle_robot_wheel *wheel, double twist_rad,
                             double twist_radps, double step_s) {
    const double first_rad = squeeze_rad(wheel, twist_rad - 0.5 * step_s * twist_radps);
    const double last_rad = squeeze_rad(wheel, twist_rad + 0.5 * step_s * twist_radps);
    const double torque_nm = gear_stiffness_nm_per_rad(wheel) * squeeze_rad(wheel, twist_rad) +
                             gear_damping_nms(wheel) * (last_rad - first_rad) / step_s;
    return wheel->backlash_rad == 0.0 || torque_nm * twist_rad > 0.0 ? torque_nm : 0.0;
}

double unicycle_drivetrains_supply(const unicycle_drivetrain drivetrains[UNICYCLE_AXES],
                                   const unicycle_robot *robot) {
    const double load = fabs(drivetrains[0].current) + fabs(drivetrains[1].current);
    return fmax(1.0 - robot->supply_sag * load, LEAST_SUPPLY);
}

void unicycle_drivetrains_couple(unicycle_drivetrain drivetrains[UNICYCLE_AXES],
                                 unicycle_plant *plant, const unicycle_body_state *state,
                                 double step_s) {
    const unicycle_robot *robot = &plant->robot;
    const double supply = unicycle_drivetrains_supply(drivetrains, robot);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_drivetrain *drivetrain = &drivetrains[i];
        const unicycle_robot_wheel *wheel = &robot->wheels[i];
        const double speed = shaft_speed_radps(drivetrain, wheel, state->wheel_speed_radps[i]);
        drivetrain->shaft_speed_radps = speed;
        set_motor_law(drivetrain, robot, wheel, supply, step_s);
        if (has_gears(wheel)) {
            plant->motors[i] = (unicycle_motor_law){
                .torque_nm = gear_torque_nm(wheel, drivetrain->twist_rad,
                                            speed - state->wheel_speed_radps[i], step_s)};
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
    const double before = drivetrain->shaft_speed_radps;
    const double free = before + per_nm * (motor_torque_nm(&drivetrain->motor, before) - gear_nm);
    const double slowest = before * free > 0.0 ? before : 0.0; /* it stops in order to reverse */
    drivetrain->shaft_speed_radps =
        free - within(free, per_nm * friction_nm(wheel, slowest, gear_nm));
}

void unicycle_drivetrains_step(unicycle_drivetrain drivetrains[UNICYCLE_AXES],
                               const unicycle_plant *plant, const unicycle_body_state *state,
                               double duration_s) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_drivetrain *drivetrain = &drivetrains[i];
        const unicycle_robot_wheel *wheel = &plant->robot.wheels[i];
        if (wheel->winding_time_s > 0.0) {
            drivetrain->current += duration_s * drivetrain->current_per_s;
        } else {
            drivetrain->current =
                motor_torque_nm(&drivetrain->motor, drivetrain->shaft_speed_radps) /
                wheel->stall_torque_nm;
        }
        if (has_gears(wheel)) {
            turn_rotor(drivetrain, wheel, plant->motors[i].torque_nm, duration_s);
            /* From the new speeds, which feeds the spring no energy, whatever moves the wheel. */
            drivetrain->twist_rad +=
                duration_s * (drivetrain->shaft_speed_radps - state->wheel_speed_radps[i]);
        }
    }
}
