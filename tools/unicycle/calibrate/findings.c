#include "calibrate/findings.h"

#include "common/json.h"

#include <math.h>
#include <string.h>

enum {
    MAX_GAPS = 3,
    MAX_TEXT = 160
};

/* What the log cannot determine about one IMU, and what would help. */
typedef struct gaps {
    size_t count;
    char texts[MAX_GAPS][MAX_TEXT];
} gaps;

static void add_gap(gaps *list, const char *what, const char *why) {
    snprintf(list->texts[list->count++], MAX_TEXT, "%s: %s", what, why);
}

static gaps find_gaps(const imu_findings *imu, size_t index) {
    gaps list = {0};
    if (isnan(imu->gyro_offset_radps[0])) {
        add_gap(&list, "gyro offset",
                imu->has_gyro ? "keep the robot still for 2 s, motors off"
                              : "the log has no gyro; record the raw stream");
    }
    char axes[] = "accelerometer offset and scale of x, y, z";
    char *end = strchr(axes, 'x');
    const char *first = end;
    for (size_t i = 0; i < 3; i++) {
        if (!imu->accel.determined[i]) {
            end += sprintf(end, "%s%c", end > first ? ", " : "", "xyz"[i]);
        }
    }
    if (end > first) {
        add_gap(&list, axes,
                imu->accel.poses_disagree ? "the still poses contradict each other"
                                          : "rest each axis up, then down, for 2 s");
    }
    if (index > 0 && !imu->rotation.determined) {
        add_gap(&list, "rotation to IMU 1", "tilt the robot about two axes while both IMUs run");
    }
    return list;
}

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
    const gaps list = find_gaps(imu, index);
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

/* cJSON writes NaN as null. */
static void add_item(cJSON *root, size_t index, const char *name, cJSON *item) {
    char key[MAX_TEXT];
    snprintf(key, sizeof key, "imu%zu_%s", index + 1, name);
    if (!cJSON_AddItemToObject(root, key, item)) {
        cJSON_Delete(item);
    }
}

static void add_rotation(cJSON *root, size_t index, const rotation_fit *fit) {
    static const char *const names[] = {"to_imu1_roll_deg", "to_imu1_pitch_deg", "to_imu1_yaw_deg",
                                        "to_imu1_error_deg"};
    double values[4] = {NAN, NAN, NAN, NAN};
    if (fit->determined) {
        unicycle_rotation_to_degrees(fit->to_imu1, values);
        values[3] = fit->error_deg;
    }
    for (size_t i = 0; i < 4; i++) {
        add_item(root, index, names[i], cJSON_CreateNumber(values[i]));
    }
}

static void add_imu(cJSON *root, size_t index, const imu_findings *imu) {
    double offset_mps2[3];
    double scale[3];
    for (size_t i = 0; i < 3; i++) {
        offset_mps2[i] = imu->accel.determined[i] ? imu->accel.offset_mps2[i] : NAN;
        scale[i] = imu->accel.determined[i] ? imu->accel.scale[i] : NAN;
    }
    add_item(root, index, "still_poses", cJSON_CreateNumber((double)imu->still_poses));
    add_item(root, index, "still_s", cJSON_CreateNumber(imu->still_s));
    add_item(root, index, "gyro_offset_radps", cJSON_CreateDoubleArray(imu->gyro_offset_radps, 3));
    add_item(root, index, "accel_offset_mps2", cJSON_CreateDoubleArray(offset_mps2, 3));
    add_item(root, index, "accel_scale", cJSON_CreateDoubleArray(scale, 3));
    if (index > 0) {
        add_rotation(root, index, &imu->rotation);
    }
    const gaps list = find_gaps(imu, index);
    const char *const texts[MAX_GAPS] = {list.texts[0], list.texts[1], list.texts[2]};
    add_item(root, index, "undetermined", cJSON_CreateStringArray(texts, (int)list.count));
}

bool findings_print_json(const log_findings *findings, unicycle_error *error) {
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "rows", (double)findings->rows);
    for (size_t index = 0; index < UNICYCLE_MAX_IMUS; index++) {
        if (findings->imus[index].present) {
            add_imu(root, index, &findings->imus[index]);
        }
    }
    if (!findings->imus[1].present) {
        add_rotation(root, 1, &findings->imus[1].rotation);
    }
    return json_print(root, error);
}
