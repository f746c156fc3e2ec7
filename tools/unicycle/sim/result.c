#include "sim/result.h"

#include "run/score_json.h"
#include "scenario/summary.h"

static const unicycle_axis_policy *policies(const run_observer *observer) {
    return unicycle_controller_settings(observer->simulation->controller)->policy.axes;
}

static void print_gain(const char *label, const float gain[UNICYCLE_AXIS_STATES]) {
    printf("%-11s %.4g on the angle, %.4g on its rate, %.4g on the wheel's speed\n", label, gain[0],
           gain[1], gain[2]);
}

void sim_result_print(const run_observer *observer) {
    unicycle_summary_print(stdout, &observer->simulation->rig.scenario);
    print_gain("roll gain:", policies(observer)[UNICYCLE_ROLL].gain);
    print_gain("pitch gain:", policies(observer)[UNICYCLE_PITCH].gain);
}

static void add_gain(cJSON *json, const char *name, const unicycle_axis_policy *policy) {
    cJSON_AddItemToObject(json, name, cJSON_CreateFloatArray(policy->gain, UNICYCLE_AXIS_STATES));
}

static void add_drive(cJSON *json, const char *name, const unicycle_axis_policy *policy) {
    cJSON *drive = cJSON_AddObjectToObject(json, name);
    cJSON_AddNumberToObject(drive, "dead_band_duty", policy->dead_band_duty);
    cJSON_AddNumberToObject(drive, "bend", policy->bend);
    cJSON_AddNumberToObject(drive, "friction_duty", policy->friction_duty);
    cJSON_AddNumberToObject(drive, "delay_s", policy->delay_s);
    cJSON_AddNumberToObject(drive, "back_off", policy->back_off);
}

static void add_disarms(cJSON *json, const unsigned disarms[DISARM_REASONS]) {
    static const char *const names[DISARM_REASONS] = {
        [UNICYCLE_DISARM_NONE] = "none",
        [UNICYCLE_DISARM_RUN_SWITCH] = "run_switch",
        [UNICYCLE_DISARM_STOP] = "stop",
        [UNICYCLE_DISARM_FALL] = "out_of_bounds",
        [UNICYCLE_DISARM_EPISODE_LIMIT] = "episode_limit",
        [UNICYCLE_DISARM_SENSORS_LOST] = "sensors_lost",
        [UNICYCLE_DISARM_STALL] = "stall",
        [UNICYCLE_DISARM_HELD] = "held",
        [UNICYCLE_DISARM_CANNOT_GET_UP] = "cannot_get_up",
        [UNICYCLE_DISARM_REACTION_ENCODER_DEAD] = "reaction_encoder_dead",
        [UNICYCLE_DISARM_ROLLING_ENCODER_DEAD] = "rolling_encoder_dead",
        [UNICYCLE_DISARM_REACTION_ENCODER_REVERSED] = "reaction_encoder_reversed",
        [UNICYCLE_DISARM_ROLLING_ENCODER_REVERSED] = "rolling_encoder_reversed",
        [UNICYCLE_DISARM_REACTION_MOTOR_REVERSED] = "reaction_motor_reversed",
        [UNICYCLE_DISARM_ROLLING_MOTOR_REVERSED] = "rolling_motor_reversed",
    };
    cJSON *reasons = cJSON_AddObjectToObject(json, "disarm_reasons");
    for (size_t reason = 0; reason < DISARM_REASONS; reason++) {
        if (disarms[reason] > 0) {
            cJSON_AddNumberToObject(reasons, names[reason], disarms[reason]);
        }
    }
}

static void add_counters(cJSON *json, const unicycle_counters *counters) {
    cJSON *object = cJSON_AddObjectToObject(json, "counters");
    cJSON_AddNumberToObject(object, "falls", counters->falls);
    cJSON_AddNumberToObject(object, "stalls", counters->stalls);
    cJSON_AddNumberToObject(object, "imu_dropouts", counters->imu_dropouts);
    cJSON_AddNumberToObject(object, "bad_samples", counters->bad_samples);
    cJSON_AddNumberToObject(object, "samples_left_out", counters->samples_left_out);
    cJSON_AddNumberToObject(object, "policy_reverts", counters->policy_reverts);
    cJSON_AddNumberToObject(object, "oscillations", counters->oscillations);
    cJSON_AddNumberToObject(object, "kicks", counters->kicks);
}

cJSON *sim_result_json(const run_observer *observer) {
    static const char *const motions[] = {
        [UNICYCLE_MOTION_HOLDING] = "holding",       [UNICYCLE_MOTION_DRIVING] = "driving",
        [UNICYCLE_MOTION_TURNING] = "turning",       [UNICYCLE_MOTION_BLOCKED] = "blocked",
        [UNICYCLE_MOTION_GETTING_UP] = "getting_up", [UNICYCLE_MOTION_CANNOT_TURN] = "cannot_turn"};
    const unicycle_state *state = &observer->state;
    cJSON *json = score_json(&observer->simulation->rig.scenario);
    if (!json) {
        return NULL;
    }
    add_disarms(json, observer->disarms);
    cJSON_AddStringToObject(json, "motion", motions[state->motion]);
    cJSON_AddNumberToObject(json, "probing_faded_s", observer->probing_faded_s);
    cJSON_AddNumberToObject(
        json, "probing_share",
        probing_share(&observer->probing, &observer->simulation->rig.scenario.score));
    cJSON_AddNumberToObject(json, "lessons", observer->probing.lessons);
    cJSON_AddNumberToObject(json, "policy_updates", state->progress.policy_updates);
    add_gain(json, "roll_gain", &policies(observer)[UNICYCLE_ROLL]);
    add_gain(json, "pitch_gain", &policies(observer)[UNICYCLE_PITCH]);
    add_drive(json, "reaction_drive", &policies(observer)[UNICYCLE_REACTION]);
    add_drive(json, "rolling_drive", &policies(observer)[UNICYCLE_ROLLING]);
    add_counters(json, &state->counters);
    return json;
}
