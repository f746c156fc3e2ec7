/* `get`, `set` and `forget`. */
#include "../math/scalar.h"
#include "commands.h"

/* What `set` may do while the robot is armed. */
typedef enum armed_rule {
    ANY,
    LOWER,        /* a limit, which may only be tightened */
    LOWER_BUT_ON, /* the same, where 0 means no limit */
    NOTHING
} armed_rule;

/* A FLAG is a bool, and the others are floats. */
typedef enum range {
    FLAG,
    UNIT,
    PROBE,
    ANGLE,
    DAY,
    MINUTE,
    SPEED,
    LEVEL,
    SCALE
} range;

static const struct bounds {
    float low, high;
} bounds[] = {
    [FLAG] = {0.0f, 1.0f},   [UNIT] = {0.0f, 1.0f},    [PROBE] = {0.0f, 0.5f},
    [ANGLE] = {0.01f, 1.5f}, [DAY] = {0.0f, 86400.0f}, [MINUTE] = {0.0f, 60.0f},
    [SPEED] = {0.0f, 10.0f}, [LEVEL] = {-0.3f, 0.3f},  [SCALE] = {-100.0f, 100.0f},
};

typedef struct parameter {
    const char *name;
    uint16_t offset;
    uint8_t range;
    uint8_t rule;
} parameter;

#define AT(member) offsetof(unicycle_settings, member)

static const parameter parameters[] = {
    {"learn", AT(tuning.learn), FLAG, ANY},
    {"probe_duty", AT(tuning.probe_duty), PROBE, LOWER},
    {"reaction_duty_limit", AT(tuning.duty_limit[0]), UNIT, LOWER},
    {"rolling_duty_limit", AT(tuning.duty_limit[1]), UNIT, LOWER},
    {"reaction_learning_duty_limit", AT(tuning.learning_duty_limit[0]), UNIT, LOWER},
    {"rolling_learning_duty_limit", AT(tuning.learning_duty_limit[1]), UNIT, LOWER},
    {"safety_angle_rad", AT(tuning.safety_angle_rad), ANGLE, LOWER},
    {"out_of_bounds_s", AT(tuning.out_of_bounds_s), UNIT, LOWER},
    {"episode_limit_s", AT(tuning.episode_limit_s), DAY, LOWER_BUT_ON},
    {"log_period_s", AT(tuning.log_period_s), MINUTE, ANY},
    {"max_speed_mps", AT(tuning.max_speed_mps), SPEED, LOWER},
    {"level_roll_rad", AT(level_rad[UNICYCLE_ROLL]), LEVEL, NOTHING},
    {"level_pitch_rad", AT(level_rad[UNICYCLE_PITCH]), LEVEL, NOTHING},
    {"reaction_motor_reversed", AT(wiring.motor_reversed[0]), FLAG, NOTHING},
    {"rolling_motor_reversed", AT(wiring.motor_reversed[1]), FLAG, NOTHING},
    {"reaction_encoder_reversed", AT(wiring.encoder_reversed[0]), FLAG, NOTHING},
    {"rolling_encoder_reversed", AT(wiring.encoder_reversed[1]), FLAG, NOTHING},
    {"currents_swapped", AT(wiring.currents_swapped), FLAG, NOTHING},
    {"current_scale", AT(wiring.current_scale), SCALE, NOTHING},
};

enum {
    PARAMETER_COUNT = sizeof parameters / sizeof *parameters
};

static bool has_space(const char *words) {
    while (*words != '\0' && *words != ' ') {
        words++;
    }
    return *words == ' ';
}

/* Replies with an error if the first of `words` names none. */
static const parameter *find_parameter(unicycle_console *console, const char *words) {
    for (const parameter *next = parameters; next < parameters + PARAMETER_COUNT; next++) {
        if (unicycle_after_word(words, next->name) != NULL) {
            return next;
        }
    }
    unicycle_reply_error(console, "unknown name; try get");
    return NULL;
}

static float value_of(const unicycle_console *console, const parameter *which) {
    const void *member = (const char *)console->settings + which->offset;
    return which->range == FLAG ? (float)*(const bool *)member : *(const float *)member;
}

void unicycle_command_get(unicycle_console *console, const char *words) {
    const bool all = *words == '\0';
    if (has_space(words)) {
        unicycle_reply_usage(console);
        return;
    }
    if (console->reply_lines == (all ? PARAMETER_COUNT : 1)) {
        unicycle_reply_status(console, UNICYCLE_OK);
        return;
    }
    const parameter *which =
        all ? &parameters[console->reply_lines] : find_parameter(console, words);
    if (which == NULL) {
        return;
    }
    const float value = value_of(console, which);
    unicycle_text_fill(&console->line, "# %", which->name);
    if (which->range == FLAG) {
        unicycle_text_put(&console->line, value != 0.0f ? " 1" : " 0");
    } else {
        unicycle_text_floats(&console->line, &value, 1);
    }
}

/* Replies with an error if `words` is not a value in range. */
static bool read_value(unicycle_console *console, const parameter *which, const char *words,
                       float *value) {
    const struct bounds *ends = &bounds[which->range];
    if (unicycle_text_read_float(words, value) && unicycle_within(*value, ends->low, ends->high) &&
        (which->range != FLAG || *value == 0.0f || *value == 1.0f)) {
        return true;
    }
    unicycle_text_fill(&console->line,
                       which->range == FLAG ? "error: % is 0 or 1" : "error: % is from",
                       which->name);
    if (which->range != FLAG) {
        unicycle_text_floats(&console->line, &ends->low, 1);
        unicycle_text_put(&console->line, " to");
        unicycle_text_floats(&console->line, &ends->high, 1);
    }
    return false;
}

static bool loosens(armed_rule rule, float old, float value) {
    if (rule == LOWER_BUT_ON) {
        return old > 0.0f && (value > old || value == 0.0f);
    }
    return rule == LOWER && value > old;
}

static unicycle_status store(unicycle_controller *controller, const parameter *which, float value) {
    unicycle_settings settings = *unicycle_controller_settings(controller);
    void *member = (char *)&settings + which->offset;
    if (which->range == FLAG) {
        *(bool *)member = value != 0.0f;
    } else {
        *(float *)member = value;
    }
    return which->rule == NOTHING ? unicycle_controller_set_settings(controller, &settings)
                                  : unicycle_controller_set_tuning(controller, &settings.tuning);
}

void unicycle_command_set(unicycle_console *console, const char *words) {
    if (!has_space(words)) {
        unicycle_reply_usage(console);
        return;
    }
    const parameter *which = find_parameter(console, words);
    float value = 0.0f;
    if (which == NULL ||
        !read_value(console, which, unicycle_after_word(words, which->name), &value)) {
        return;
    }
    if (console->state->armed &&
        loosens((armed_rule)which->rule, value_of(console, which), value)) {
        unicycle_reply_error(console, "a limit can only be tightened while armed");
    } else {
        unicycle_reply_status(console, store(console->controller, which, value));
    }
}

void unicycle_command_forget(unicycle_console *console, const char *words) {
    (void)words;
    unicycle_settings settings = *console->settings;
    settings.policy = (unicycle_policy){0};
    unicycle_reply_status(console,
                          unicycle_controller_set_settings(console->controller, &settings));
}
