/* The verdict as JSON. */
#include "design/verdict.h"

#include "common/json.h"

static bool add_axis(cJSON *object, const char *prefix, const unicycle_axis_assessment *axis) {
    enum {
        STATES = UNICYCLE_AXIS_STATES
    };
    float real[STATES];
    float imaginary[STATES];
    for (size_t i = 0; i < STATES; i++) {
        real[i] = axis->poles[i].real;
        imaginary[i] = axis->poles[i].imaginary;
    }
    return json_add(object, prefix, "poles", cJSON_CreateFloatArray(real, STATES)) &&
           json_add(object, prefix, "poles_imaginary", cJSON_CreateFloatArray(imaginary, STATES)) &&
           json_add(object, prefix, "controllable", cJSON_CreateBool(axis->controllable)) &&
           json_add(object, prefix, "gain",
                    axis->has_gain ? cJSON_CreateFloatArray(axis->gain, STATES)
                                   : cJSON_CreateNull()) &&
           json_add(object, prefix, "delay_margin_s",
                    axis->has_gain ? cJSON_CreateNumber(axis->delay_margin_s)
                                   : cJSON_CreateNull()) &&
           json_add(object, prefix, "largest_rest_rad",
                    cJSON_CreateNumber(axis->largest_rest_rad)) &&
           json_add(object, prefix, "stand_up_margin_rad",
                    cJSON_CreateNumber(axis->largest_rest_rad - axis->rest_rad)) &&
           json_add(object, prefix, "recoverable_lean_rad", cJSON_CreateNumber(axis->lean_rad)) &&
           json_add(object, prefix, "recoverable_lean_frictionless_rad",
                    cJSON_CreateNumber(axis->frictionless_lean_rad));
}

static bool add_placement(cJSON *object, const design_placement *placement) {
    return json_add(object, "fusion_", "weights",
                    cJSON_CreateFloatArray(placement->weights, (int)placement->count)) &&
           cJSON_AddNumberToObject(object, "fusion_rank", (double)placement->rank) &&
           cJSON_AddNumberToObject(object, "lever_arm_m", placement->lever_arm_m) &&
           cJSON_AddNumberToObject(object, "noise_gain", placement->noise_gain) &&
           cJSON_AddNumberToObject(object, "accel_noise_mps2", placement->noise_mps2);
}

static bool add_conclusion(cJSON *object, const design_verdict *verdict) {
    const char *remarks[DESIGN_MAX_REMARKS] = {0};
    for (size_t i = 0; i < verdict->remark_count; i++) {
        remarks[i] = verdict->remarks[i];
    }
    return cJSON_AddBoolToObject(object, "can_work", verdict->assessment.can_work) &&
           cJSON_AddBoolToObject(object, "can_stand_up", verdict->assessment.can_stand_up) &&
           json_add(object, "", "remarks",
                    cJSON_CreateStringArray(remarks, (int)verdict->remark_count));
}

bool design_print_json(const design_verdict *verdict, unicycle_error *error) {
    const unicycle_assessment *assessment = &verdict->assessment;
    cJSON *object = cJSON_CreateObject();
    const bool whole = add_conclusion(object, verdict) &&
                       add_axis(object, "roll_", &assessment->axes[UNICYCLE_ROLL]) &&
                       add_axis(object, "pitch_", &assessment->axes[UNICYCLE_PITCH]) &&
                       add_placement(object, &verdict->placement) &&
                       cJSON_AddNumberToObject(object, "sample_age_s", assessment->sample_age_s);
    if (!whole) {
        cJSON_Delete(object);
        object = NULL;
    }
    return json_print(object, error);
}
