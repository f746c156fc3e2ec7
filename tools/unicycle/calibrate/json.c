/* The findings as JSON, where NaN becomes null. */
#include "calibrate/findings.h"

#include "common/json.h"

#include <math.h>

static void add_rotation(cJSON *root, const char *prefix, const rotation_fit *fit) {
    static const char *const names[] = {"to_imu1_roll_deg", "to_imu1_pitch_deg", "to_imu1_yaw_deg",
                                        "to_imu1_error_deg"};
    double values[4] = {NAN, NAN, NAN, NAN};
    if (fit->determined) {
        unicycle_rotation_to_degrees(fit->to_imu1, values);
        values[3] = fit->error_deg;
    }
    for (size_t i = 0; i < 4; i++) {
        json_add(root, prefix, names[i], cJSON_CreateNumber(values[i]));
    }
}

static void add_imu(cJSON *root, size_t index, const imu_findings *imu) {
    char prefix[32];
    snprintf(prefix, sizeof prefix, "imu%zu_", index + 1);
    double offset_mps2[3];
    double scale[3];
    for (size_t i = 0; i < 3; i++) {
        offset_mps2[i] = imu->accel.determined[i] ? imu->accel.offset_mps2[i] : NAN;
        scale[i] = imu->accel.determined[i] ? imu->accel.scale[i] : NAN;
    }
    json_add(root, prefix, "still_poses", cJSON_CreateNumber((double)imu->still_poses));
    json_add(root, prefix, "still_s", cJSON_CreateNumber(imu->still_s));
    json_add(root, prefix, "gyro_offset_radps", cJSON_CreateDoubleArray(imu->gyro_offset_radps, 3));
    json_add(root, prefix, "accel_offset_mps2", cJSON_CreateDoubleArray(offset_mps2, 3));
    json_add(root, prefix, "accel_scale", cJSON_CreateDoubleArray(scale, 3));
    if (index > 0) {
        add_rotation(root, prefix, &imu->rotation);
    }
    const imu_gaps list = findings_gaps(imu, index);
    const char *const texts[MAX_GAPS] = {list.texts[0], list.texts[1], list.texts[2]};
    json_add(root, prefix, "undetermined", cJSON_CreateStringArray(texts, (int)list.count));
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
        add_rotation(root, "imu2_", &findings->imus[1].rotation);
    }
    return json_print(root, error);
}
