#include "world/harness.h"

void unicycle_harness_power_motors(const unicycle_harness *harness, const unicycle_robot *robot,
                                   unicycle_drivetrain drivetrains[UNICYCLE_AXES]) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const size_t channel = other_end(i, harness->motors_swapped);
        drivetrains[i].duty = sign_of(robot->wheels[i].motor_reversed) * harness->duty[channel];
        drivetrains[i].powered = harness->on[channel] && !harness->motor_dead[i];
    }
}
