/* `status`: one fact a line, as "# NAME VALUE". */
#include "commands.h"

typedef enum source {
    STATE,
    CONSOLE,
    SETTINGS
} source;
typedef enum format {
    FLAG,
    COUNT,
    FLOATS,
    BLOCKERS,
    DISARM,
    MOTION,
    LOAD
} format;

typedef struct fact {
    const char *name;
    unsigned format : 3;
    unsigned source : 2;
    unsigned floats : 3;
    unsigned offset : 16;
} fact;

#define OF_STATE(format, floats, member) format, STATE, floats, offsetof(unicycle_state, member)
#define OF_CONSOLE(format, member) format, CONSOLE, 0, offsetof(unicycle_console, member)
#define GAIN(axis)                                                                                 \
    FLOATS, SETTINGS, UNICYCLE_AXIS_STATES, offsetof(unicycle_settings, policy.axes[axis].gain)

static const fact facts[] = {
    {"armed", OF_STATE(FLAG, 0, armed)},
    {"blockers", OF_STATE(BLOCKERS, 0, blockers)},
    {"last_disarm", OF_STATE(DISARM, 0, disarm_reason)},
    {"falls", OF_STATE(COUNT, 0, counters.falls)},
    {"stalls", OF_STATE(COUNT, 0, counters.stalls)},
    {"imu_dropouts", OF_STATE(COUNT, 0, counters.imu_dropouts)},
    {"bad_samples", OF_STATE(COUNT, 0, counters.bad_samples)},
    {"samples_left_out", OF_STATE(COUNT, 0, counters.samples_left_out)},
    {"policy_reverts", OF_STATE(COUNT, 0, counters.policy_reverts)},
    {"dropped_lines", OF_CONSOLE(COUNT, telemetry.dropped_lines)},
    {"tick_us", OF_CONSOLE(COUNT, tick_us)},
    {"worst_tick_us", OF_CONSOLE(COUNT, worst_tick_us)},
    {"settings", OF_CONSOLE(LOAD, load_status)},
    {"roll_gain", GAIN(UNICYCLE_ROLL)},
    {"pitch_gain", GAIN(UNICYCLE_PITCH)},
    {"angles_rad", OF_STATE(FLOATS, UNICYCLE_AXES, estimate.angle_rad)},
    {"yaw_rad", OF_STATE(FLOATS, 1, estimate.yaw_rad)},
    {"distance_m", OF_STATE(FLOATS, 1, distance_m)},
    {"position_m", OF_STATE(FLOATS, 2, position_m)},
    {"motion", OF_STATE(MOTION, 0, motion)},
};

static void put_blockers(unicycle_text *line, uint32_t blockers) {
    if (blockers == 0) {
        unicycle_text_put(line, " none");
    }
    while (blockers != 0) {
        const uint32_t lowest = blockers & (0u - blockers);
        blockers -= lowest;
        unicycle_text_fill(line, blockers != 0 ? " %;" : " %", unicycle_blocker_message(lowest));
    }
}

static void put_value(unicycle_text *line, const fact *which, const void *value) {
    static const char *const motions[] = {"holding", "driving", "turning", "cannot turn"};
    switch ((format)which->format) {
    case FLAG:
        unicycle_text_put(line, *(const bool *)value ? " 1" : " 0");
        break;
    case COUNT:
        unicycle_text_put(line, " ");
        unicycle_text_unsigned(line, *(const uint32_t *)value);
        break;
    case FLOATS:
        unicycle_text_floats(line, value, which->floats);
        break;
    case BLOCKERS:
        put_blockers(line, *(const uint32_t *)value);
        break;
    case DISARM:
        unicycle_text_fill(line, " %",
                           unicycle_disarm_message(*(const unicycle_disarm_reason *)value));
        break;
    case MOTION:
        unicycle_text_fill(line, " %", motions[*(const unicycle_motion_status *)value]);
        break;
    case LOAD: {
        const unicycle_status status = *(const unicycle_status *)value;
        unicycle_text_fill(line, status == UNICYCLE_OK ? " loaded" : " not loaded; %",
                           unicycle_status_message(status));
        break;
    }
    }
}

void unicycle_command_status(unicycle_console *console, const char *words) {
    (void)words;
    if (console->reply_lines == sizeof facts / sizeof *facts) {
        unicycle_reply_status(console, UNICYCLE_OK);
        return;
    }
    const void *const sources[] = {
        [STATE] = console->state, [CONSOLE] = console, [SETTINGS] = console->settings};
    const fact *next = &facts[console->reply_lines];
    unicycle_text_fill(&console->line, "# %", next->name);
    put_value(&console->line, next, (const char *)sources[next->source] + next->offset);
}
