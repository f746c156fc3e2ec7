#include "design/part_remarks.h"

#include "design/remark.h"
#include "robot/winding.h"
#include "support/units.h"

#include <math.h>

/* Each is well short of the size at which learning fails. docs/real-parts.md has those sizes. */
#define LONG_WINDING_PERIODS 0.5 /* L / R over the period of the PWM */
#define LARGE_DEAD_BAND_DUTY 0.2
#define LARGE_FRICTION_OF_STALL 0.12
#define LARGE_BACKLASH_DEG 3.0
#define SOFT_MAST_OF_TOPPLING 20.0 /* the mast's angular frequency over the rate of toppling */
#define LONG_LAG_OF_TOPPLING 0.12  /* the IMUs' lag times the rate of toppling */

/* About what it takes to stand. */
#define USUAL_DUTY 0.3

static void remark_on_winding(design_verdict *verdict, const unicycle_robot *robot, size_t axis) {
    const unicycle_robot_wheel *wheel = &robot->wheels[axis];
    const double pwm_hz = unicycle_robot_pwm_hz(robot);
    const double periods = wheel->winding_time_s * pwm_hz;
    if (wheel->drive == UNICYCLE_DRIVE_COAST && periods > LONG_WINDING_PERIODS) {
        design_remark(verdict, axis,
                      "at a PWM of %g Hz the winding lets a duty of %g give only %.0f%% of the "
                      "stall torque. Set pwm_hz to %.0f or less, or use a drive that brakes.",
                      pwm_hz, USUAL_DUTY,
                      100.0 * unicycle_winding_mean_current(USUAL_DUTY, 1.0, 0.0, periods),
                      floor(LONG_WINDING_PERIODS / wheel->winding_time_s));
    }
}

static void remark_on_motor(design_verdict *verdict, const unicycle_robot_wheel *wheel,
                            size_t axis) {
    if (wheel->dead_band_duty >= LARGE_DEAD_BAND_DUTY) {
        design_remark(verdict, axis,
                      "the driver's dead band is large. The controller learns it, but that share "
                      "of the duty is lost.");
    }
    if (wheel->friction_nm > LARGE_FRICTION_OF_STALL * wheel->stall_torque_nm) {
        design_remark(verdict, axis,
                      "friction takes %.0f%% of the stall torque, so the robot will rock. Use a "
                      "lower gear ratio or a stronger motor.",
                      100.0 * wheel->friction_nm / wheel->stall_torque_nm);
    }
    if (wheel->backlash_rad > LARGE_BACKLASH_DEG * UNICYCLE_RAD_PER_DEG) {
        design_remark(verdict, axis,
                      "the gears have more than %g degrees of backlash, so the robot will rock and "
                      "chatter. Use better gears or a belt.",
                      LARGE_BACKLASH_DEG);
    }
}

/* A two-pole Butterworth filter delays slow motion by sqrt(2) over its angular frequency. */
static double longest_filtered_lag_s(const unicycle_robot *robot) {
    double lag_s = 0.0;
    for (const unicycle_robot_imu *imu = robot->imus; imu < robot->imus + robot->imu_count; imu++) {
        if (imu->low_pass_hz > 0.0) {
            lag_s = fmax(lag_s,
                         imu->latency_s + sqrt(2.0) / (UNICYCLE_RAD_PER_TURN * imu->low_pass_hz));
        }
    }
    return lag_s;
}

void design_remark_on_parts(design_verdict *verdict, const unicycle_robot *robot, size_t axis) {
    remark_on_winding(verdict, robot, axis);
    remark_on_motor(verdict, &robot->wheels[axis], axis);

    const double toppling_per_s = verdict->assessment.axes[axis].poles[0].real;
    const double stiff_hz = SOFT_MAST_OF_TOPPLING * toppling_per_s / UNICYCLE_RAD_PER_TURN;
    if (axis == UNICYCLE_REACTION && robot->mast_hz > 0.0 && robot->mast_hz < stiff_hz) {
        design_remark(verdict, axis,
                      "the mast is so soft that balancing may shake it. Stiffen it to %.0f Hz or "
                      "more.",
                      ceil(stiff_hz));
    }
    const double lag_s = longest_filtered_lag_s(robot);
    if (lag_s * toppling_per_s > LONG_LAG_OF_TOPPLING) {
        design_remark(verdict, axis,
                      "an IMU's filter and latency delay its samples by %.0f ms. Set a higher "
                      "low_pass_hz in the sensor, to come under %.0f ms.",
                      1e3 * lag_s, floor(1e3 * LONG_LAG_OF_TOPPLING / toppling_per_s));
    }
}
