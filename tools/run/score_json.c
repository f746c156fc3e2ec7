#include "run/score_json.h"

#include "support/units.h"

static const char *ending(const unicycle_scenario *scenario) {
    if (scenario->phase == UNICYCLE_PHASE_FINISHED) {
        return "finished";
    }
    return scenario->phase == UNICYCLE_PHASE_GAVE_UP ? "would_not_arm" : "interrupted";
}

cJSON *score_json(const unicycle_scenario *scenario) {
    const unicycle_score *score = &scenario->score;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "falls", score->falls);
    cJSON_AddNumberToObject(json, "last_fall_s", score->last_fall_s);
    cJSON_AddNumberToObject(json, "tilt_rms_deg", unicycle_tilt_rms_deg(&score->tilt));
    cJSON_AddNumberToObject(json, "late_tilt_rms_deg", unicycle_tilt_rms_deg(&score->late_tilt));
    cJSON_AddNumberToObject(json, "sway_deg", unicycle_sway_deg(&score->late_tilt));
    cJSON_AddNumberToObject(json, "other_disarms", score->other_disarms);
    cJSON_AddNumberToObject(json, "stand_ups", score->stand_ups);
    cJSON_AddNumberToObject(json, "last_stand_up_s", score->last_stand_up_s);
    cJSON_AddNumberToObject(json, "push_score", score->cost);
    cJSON_AddNumberToObject(json, "top_reaction_speed_radps",
                            score->top_wheel_speed_radps[UNICYCLE_REACTION]);
    cJSON_AddNumberToObject(json, "top_rolling_speed_radps",
                            score->top_wheel_speed_radps[UNICYCLE_ROLLING]);
    cJSON_AddNumberToObject(json, "x_m", score->last.position_m[0]);
    cJSON_AddNumberToObject(json, "y_m", score->last.position_m[1]);
    cJSON_AddNumberToObject(json, "yaw_deg", score->last.yaw_rad / UNICYCLE_RAD_PER_DEG);
    cJSON_AddNumberToObject(json, "seconds", unicycle_scenario_seconds(scenario));
    cJSON_AddNumberToObject(json, "seed", scenario->plan->seed);
    cJSON_AddStringToObject(json, "ended", ending(scenario));
    return json;
}
