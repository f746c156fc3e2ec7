/* `get`, `set` and `forget`. */
#include "commands.h"
#include "scalar.h"

#include <string.h>

/* What `set` may do while the robot is armed. */
typedef enum armed_rule {
    ANY,
    LOWER,        /* a limit, which may only be tightened */
    LOWER_BUT_ON, /* the same, where 0 means no limit */
    NOTHING
} armed_rule;

typedef struct parameter {
    const char *name;
    float low, high;
    uint16_t offset;
    bool flag; /* a bool; otherwise a float */
    uint8_t rule;
} parameter;

#define NUMBER(member, low, high) low, high, offsetof(unicycle_settings, member), false
#define FLAG(member) 0.0f, 1.0f, offsetof(unicycle_settings, member), true

static const parameter parameters[] = {
    {"learn", FLAG(tuning.learn), ANY},
    {"probe_duty", NUMBER(tuning.probe_duty, 0.0f, 0.5f), LOWER},
    {"reaction_duty_limit", NUMBER(tuning.duty_limit[0], 0.0f, 1.0f), LOWER},
    {"rolling_duty_limit", NUMBER(tuning.duty_limit[1], 0.0f, 1.0f), LOWER},
    {"reaction_learning_duty_limit", NUMBER(tuning.learning_duty_limit[0], 0.0f, 1.0f), LOWER},
    {"rolling_learning_duty_limit", NUMBER(tuning.learning_duty_limit[1], 0.0f, 1.0f), LOWER},
    {"safety_angle_rad", NUMBER(tuning.safety_angle_rad, 0.01f, 1.5f), LOWER},
    {"out_of_bounds_s", NUMBER(tuning.out_of_bounds_s, 0.0f, 1.0f), LOWER},
    {"episode_limit_s", NUMBER(tuning.episode_limit_s, 0.0f, 86400.0f), LOWER_BUT_ON},
    {"log_period_s", NUMBER(tuning.log_period_s, 0.0f, 60.0f), ANY},
    {"max_speed_mps", NUMBER(tuning.max_speed_mps, 0.0f, 10.0f), LOWER},
    {"level_roll_rad", NUMBER(level_rad[UNICYCLE_ROLL], -0.3f, 0.3f), NOTHING},
    {"level_pitch_rad", NUMBER(level_rad[UNICYCLE_PITCH], -0.3f, 0.3f), NOTHING},
    {"reaction_motor_reversed", FLAG(wiring.motor_reversed[0]), NOTHING},
    {"rolling_motor_reversed", FLAG(wiring.motor_reversed[1]), NOTHING},
    {"reaction_encoder_reversed", FLAG(wiring.encoder_reversed[0]), NOTHING},
    {"rolling_encoder_reversed", FLAG(wiring.encoder_reversed[1]), NOTHING},
    {"currents_swapped", FLAG(wiring.currents_swapped), NOTHING},
    {"current_scale", NUMBER(wiring.current_scale, -100.0f, 100.0f), NOTHING},
};

enum {
    PARAMETER_COUNT = sizeof parameters / sizeof *parameters
};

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
    const void *member =
        (const char *)unicycle_controller_settings(console->controller) + which->offset;
    return which->flag ? (float)*(const bool *)member : *(const float *)member;
}

void unicycle_command_get(unicycle_console *console, const char *words) {
    const bool all = *words == '\0';
    if (strchr(words, ' ') != NULL) {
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
    if (which->flag) {
        unicycle_text_put(&console->line, value != 0.0f ? " 1" : " 0");
    } else {
        unicycle_text_floats(&console->line, &value, 1);
    }
}

/* Replies with an error if `words` is not a value in range. */
static bool read_value(unicycle_console *console, const parameter *which, const char *words,
                       float *value) {
    if (unicycle_text_read_float(words, value) &&
        unicycle_within(*value, which->low, which->high) &&
        (!which->flag || *value == 0.0f || *value == 1.0f)) {
        return true;
    }
    unicycle_text_fill(&console->line, which->flag ? "error: % is 0 or 1" : "error: % is from",
                       which->name);
    if (!which->flag) {
        unicycle_text_floats(&console->line, &which->low, 1);
        unicycle_text_put(&console->line, " to");
        unicycle_text_floats(&console->line, &which->high, 1);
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
    if (which->flag) {
        *(bool *)member = value != 0.0f;
    } else {
        *(float *)member = value;
    }
    return which->rule == NOTHING ? unicycle_controller_set_settings(controller, &settings)
                                  : unicycle_controller_set_tuning(controller, &settings.tuning);
}

void unicycle_command_set(unicycle_console *console, const char *words) {
    if (strchr(words, ' ') == NULL) {
        unicycle_reply_usage(console);
        return;
    }
    const parameter *which = find_parameter(console, words);
    float value = 0.0f;
    if (which == NULL ||
        !read_value(console, which, unicycle_after_word(words, which->name), &value)) {
        return;
    }
    if (unicycle_controller_state(console->controller)->armed &&
        loosens((armed_rule)which->rule, value_of(console, which), value)) {
        unicycle_reply_error(console, "a limit can only be tightened while armed");
    } else {
        unicycle_reply_status(console, store(console->controller, which, value));
    }
}

void unicycle_command_forget(unicycle_console *console, const char *words) {
    (void)words;
    unicycle_settings settings = *unicycle_controller_settings(console->controller);
    settings.policy = (unicycle_policy){0};
    unicycle_reply_status(console,
                          unicycle_controller_set_settings(console->controller, &settings));
}
