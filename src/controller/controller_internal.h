/* The controller's back door, for the self-test, the calibration and the saved settings. */
#ifndef UNICYCLE_CONTROLLER_INTERNAL_H
#define UNICYCLE_CONTROLLER_INTERNAL_H

#include <unicycle/controller.h>

/* The parts of the config that stay fixed. */
typedef struct unicycle_build {
    float period_s;
    float wheel_radius_m;
    unicycle_wheel_config wheels[UNICYCLE_AXES];
    size_t imu_count;
    unicycle_layout layout;
    unicycle_critic critic;
    float fence_m;
    const unicycle_tuning *ceilings; /* null if there are none */
} unicycle_build;

const unicycle_build *unicycle_controller_build(const unicycle_controller *controller);
const unicycle_imu_mount *unicycle_controller_mount(const unicycle_controller *controller,
                                                    size_t imu);

/* Bit i is set while the estimate does without IMU i. */
uint32_t unicycle_controller_imus_out(const unicycle_controller *controller);

/* The share of the lesson that is over; 1 while there is none to do. */
float unicycle_controller_lesson_done(const unicycle_controller *controller);

/* Measures the gyro offsets again. Refused while armed. */
unicycle_status unicycle_controller_recalibrate(unicycle_controller *controller);

/* In test mode the run switch and a fresh press still arm, at any tilt, but the motors then get the
 * test duties in place of the policy's. Disarming ends test mode. Refused while armed. */
unicycle_status unicycle_controller_set_test_mode(unicycle_controller *controller, bool on);

/* The duties of test mode. They start at zero. */
void unicycle_controller_set_test_duty(unicycle_controller *controller,
                                       const float duty[UNICYCLE_AXES]);

#endif
