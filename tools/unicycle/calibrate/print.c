/* The findings as lines for the robot file. */
#include "calibrate/findings.h"

#include <math.h>
#include <string.h>

static void print_key(const char *key, int decimals, const double values[3]) {
    const double step = pow(10.0, -decimals);
    printf("%s =", key);
    for (size_t i = 0; i < 3; i++) {
        const double without_minus_zero = round(values[i] / step) * step + 0.0;
        printf(" %.*f%s", decimals, without_minus_zero, i < 2 ? "," : "\n");
    }
}

static void print_rotation(const unicycle_robot *robot, size_t index, const rotation_fit *fit) {
    double angles_deg[3];
    unicycle_rotation_to_degrees(fit->to_imu1, angles_deg);
    printf("; turned by a yaw of %.1f degrees from IMU 1, +-%.1f by the %s\n", angles_deg[2],
           fmax(fit->error_deg, 0.1), fit->from_gyros ? "gyros" : "accelerometers");
    if (!robot) {
        print_key("rotation_to_imu1_deg", 2, angles_deg);
        return;
    }
    unicycle_rotation imu1_mount;
    unicycle_rotation axes;
    memcpy(imu1_mount.m, robot->imus[0].rotation, sizeof imu1_mount.m);
    memcpy(axes.m, robot->imus[index].axes, sizeof axes.m);
    const unicycle_rotation mount = unicycle_rotation_product(imu1_mount, fit->to_imu1);
    unicycle_rotation_to_degrees(unicycle_rotation_product(unicycle_rotation_inverse(axes), mount),
                                 angles_deg);
    print_key("rotation_deg", 2, angles_deg);
}

static void print_imu(const log_findings *findings, size_t index) {
    const imu_findings *imu = &findings->imus[index];
    printf("\n[imu%zu]\n; still for %.1f s in %zu %s\n", index + 1, imu->still_s, imu->still_poses,
           imu->still_poses == 1 ? "pose" : "poses");
    if (!isnan(imu->gyro_offset_radps[0])) {
        print_key("gyro_offset_radps", 5, imu->gyro_offset_radps);
    }
    if (imu->accel.determined[0] || imu->accel.determined[1] || imu->accel.determined[2]) {
        print_key("accel_offset_mps2", 4, imu->accel.offset_mps2);
        print_key("accel_scale", 5, imu->accel.scale);
    }
    if (imu->rotation.determined) {
        print_rotation(findings->robot, index, &imu->rotation);
    }
    const imu_gaps list = findings_gaps(imu, index);
    for (size_t i = 0; i < list.count; i++) {
        printf("; cannot determine the %s\n", list.texts[i]);
    }
}

void findings_print(const log_findings *findings) {
    printf("; From %zu rows. Add these lines to the robot file, in place of earlier ones.\n",
           findings->rows);
    for (size_t index = 0; index < UNICYCLE_MAX_IMUS; index++) {
        if (findings->imus[index].present) {
            print_imu(findings, index);
        }
    }
}
