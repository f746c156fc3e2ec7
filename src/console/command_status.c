/* `status`: one fact a line, as "# NAME VALUE". */
#include "../controller/controller_internal.h"
#include "commands.h"

/* A reply goes out a line a tick, so each tick runs through all the facts and writes one. */
typedef struct listing {
    unicycle_text *line;
    unsigned wanted; /* the fact whose turn it is */
    unsigned passed;
} listing;

/* If it is this fact's turn, writes its name and returns true. */
static bool begin_fact(listing *list, const char *name) {
    if (list->passed++ != list->wanted) {
        return false;
    }
    unicycle_text_fill(list->line, "# %", name);
    return true;
}

static void list_count(listing *list, const char *name, uint32_t count) {
    if (begin_fact(list, name)) {
        unicycle_text_put(list->line, " ");
        unicycle_text_unsigned(list->line, count);
    }
}

static void list_floats(listing *list, const char *name, const float *values, size_t count) {
    if (begin_fact(list, name)) {
        unicycle_text_floats(list->line, values, count);
    }
}

static void list_words(listing *list, const char *name, const char *words) {
    if (begin_fact(list, name)) {
        unicycle_text_fill(list->line, " %", words);
    }
}

static void list_blockers(listing *list, const char *name, uint32_t blockers) {
    if (!begin_fact(list, name)) {
        return;
    }
    if (blockers == 0) {
        unicycle_text_put(list->line, " none");
    }
    while (blockers != 0) {
        const uint32_t lowest = blockers & (0u - blockers);
        blockers -= lowest;
        unicycle_text_fill(list->line, blockers != 0 ? " %;" : " %",
                           unicycle_blocker_message(lowest));
    }
}

static void list_imus(listing *list, const char *name, uint32_t imus) {
    if (!begin_fact(list, name)) {
        return;
    }
    if (imus == 0) {
        unicycle_text_put(list->line, " none");
    }
    for (uint32_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        if ((imus >> imu & 1u) != 0) {
            unicycle_text_put(list->line, " imu");
            unicycle_text_unsigned(list->line, imu + 1);
        }
    }
}

static void list_load_status(listing *list, const char *name, unicycle_status status) {
    if (begin_fact(list, name)) {
        unicycle_text_fill(list->line, status == UNICYCLE_OK ? " loaded" : " not loaded; %",
                           unicycle_status_message(status));
    }
}

static void list_drive(listing *list, const char *name, const unicycle_axis_policy *policy) {
    const float values[] = {policy->dead_band_duty, policy->bend, policy->friction_duty};
    list_floats(list, name, values, sizeof values / sizeof *values);
}

void unicycle_command_status(unicycle_console *console, const char *words) {
    (void)words;
    static const char *const motions[] = {"holding",     "driving",    "turning",
                                          "cannot turn", "getting up", "blocked"};
    static const char *const charges[] = {"none", "good", "warning; charge it soon", "low"};
    const unicycle_state *state = console->state;
    const unicycle_counters *counters = &state->counters;
    const unicycle_axis_policy *axes = console->settings->policy.axes;
    listing list = {.line = &console->line, .wanted = console->reply_lines};
    list_count(&list, "armed", state->armed);
    list_blockers(&list, "blockers", state->blockers);
    list_words(&list, "last_disarm", unicycle_disarm_message(state->disarm_reason));
    list_count(&list, "falls", counters->falls);
    list_count(&list, "stalls", counters->stalls);
    list_count(&list, "imu_dropouts", counters->imu_dropouts);
    list_imus(&list, "imus_out", unicycle_controller_imus_out(console->controller));
    list_count(&list, "bad_samples", counters->bad_samples);
    list_count(&list, "samples_left_out", counters->samples_left_out);
    list_count(&list, "policy_reverts", counters->policy_reverts);
    list_count(&list, "dropped_lines", console->telemetry.dropped_lines);
    list_count(&list, "tick_us", console->tick_us);
    list_count(&list, "worst_tick_us", console->worst_tick_us);
    list_load_status(&list, "settings", console->load_status);
    list_floats(&list, "roll_gain", axes[UNICYCLE_ROLL].gain, UNICYCLE_AXIS_STATES);
    list_floats(&list, "pitch_gain", axes[UNICYCLE_PITCH].gain, UNICYCLE_AXIS_STATES);
    list_floats(&list, "angles_rad", state->estimate.angle_rad, UNICYCLE_AXES);
    list_floats(&list, "yaw_rad", &state->estimate.yaw_rad, 1);
    list_floats(&list, "distance_m", &state->distance_m, 1);
    list_floats(&list, "position_m", state->position_m, 2);
    list_words(&list, "motion", motions[state->motion]);
    list_drive(&list, "reaction_drive", &axes[UNICYCLE_REACTION]);
    list_drive(&list, "rolling_drive", &axes[UNICYCLE_ROLLING]);
    list_count(&list, "oscillations", counters->oscillations);
    list_floats(&list, "back_off",
                (const float[]){axes[UNICYCLE_ROLL].back_off, axes[UNICYCLE_PITCH].back_off},
                UNICYCLE_AXES);
    list_floats(&list, "lesson_done",
                (const float[]){unicycle_controller_lesson_done(console->controller)}, 1);
    list_count(&list, "imu_count",
               (uint32_t)unicycle_controller_build(console->controller)->imu_count);
    list_floats(&list, "battery_v", &state->battery_v, 1);
    list_words(&list, "battery", charges[state->battery_level]);
    if (list.wanted == list.passed) {
        unicycle_reply_status(console, UNICYCLE_OK);
    }
}
