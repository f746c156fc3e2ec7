#include "world/harness.h"

void unicycle_harness_power_motors(const unicycle_harness *harness, unicycle_plant *plant) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const unicycle_robot_wheel *wheel = &plant->robot.wheels[i];
        const size_t channel = other_end(i, harness->motors_swapped);
        const double duty = sign_of(wheel->motor_reversed) * harness->duty[channel];
        const double closed = wheel->drive == UNICYCLE_DRIVE_BRAKE ? 1.0 : fabs(duty);
        const double stall_nm =
            harness->on[channel] && !harness->motor_dead[i] ? wheel->stall_torque_nm : 0.0;
        plant->motors[i] =
            (unicycle_motor_law){stall_nm * duty, stall_nm * closed / wheel->no_load_speed_radps};
    }
}
