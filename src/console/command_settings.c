/* `get`, `set` and `forget`. */
#include "../config/ceilings.h"
#include "../controller/controller_internal.h"
#include "commands.h"

#include <string.h>

/* Line `line` of the list that `get` gives: the tuning, then the rest. Null past the end. */
static const unicycle_setting *listed_setting(size_t line) {
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t row = 0; row < unicycle_setting_count; row++) {
            const unicycle_setting *setting = &unicycle_setting_table[row];
            if (setting->name != NULL && unicycle_setting_is_tuning(setting) == (pass == 0) &&
                line-- == 0) {
                return setting;
            }
        }
    }
    return NULL;
}

static bool has_several(const char *words) {
    while (*words != '\0' && *words != ' ') {
        words++;
    }
    return *words != '\0';
}

/* Replies with an error if the first of `words` names none. */
static const unicycle_setting *find_setting(unicycle_console *console, const char *words) {
    for (size_t row = 0; row < unicycle_setting_count; row++) {
        const unicycle_setting *setting = &unicycle_setting_table[row];
        if (setting->name != NULL &&
            unicycle_after_word(words, UNICYCLE_SETTING_NAME(setting)) != NULL) {
            return setting;
        }
    }
    unicycle_reply_error(console, "unknown name; try get");
    return NULL;
}

static void show(unicycle_console *console, const unicycle_setting *setting) {
    const float value = unicycle_setting_get(setting, console->settings, 0);
    unicycle_text_fill(&console->line, "# %", UNICYCLE_SETTING_NAME(setting));
    if (setting->is_flag) {
        unicycle_text_put(&console->line, value != 0.0f ? " 1" : " 0");
    } else {
        unicycle_text_floats(&console->line, &value, 1);
    }
}

void unicycle_command_get(unicycle_console *console, const char *words) {
    if (has_several(words)) {
        unicycle_reply_usage(console);
        return;
    }
    const unicycle_setting *setting = NULL;
    if (*words == '\0') {
        setting = listed_setting(console->reply_lines);
    } else if (console->reply_lines == 0) {
        setting = find_setting(console, words);
        if (setting == NULL) {
            return;
        }
    }
    if (setting != NULL) {
        show(console, setting);
    } else {
        unicycle_reply_status(console, UNICYCLE_OK);
    }
}

static void reply_range(unicycle_console *console, const unicycle_setting *setting) {
    if (setting->is_flag) {
        unicycle_text_fill(&console->line, "error: % is 0 or 1", UNICYCLE_SETTING_NAME(setting));
        return;
    }
    unicycle_text_fill(&console->line, "error: % is from", UNICYCLE_SETTING_NAME(setting));
    unicycle_text_floats(&console->line, &setting->low, 1);
    unicycle_text_put(&console->line, " to");
    unicycle_text_floats(&console->line, &setting->high, 1);
}

static unicycle_status store(unicycle_controller *controller, const unicycle_setting *setting,
                             float value) {
    unicycle_settings settings = *unicycle_controller_settings(controller);
    unicycle_setting_set(setting, &settings, 0, value);
    return setting->armed == UNICYCLE_ARMED_FIXED
               ? unicycle_controller_set_settings(controller, &settings)
               : unicycle_controller_set_tuning(controller, &settings.tuning);
}

void unicycle_command_set(unicycle_console *console, const char *words) {
    if (!has_several(words)) {
        unicycle_reply_usage(console);
        return;
    }
    const unicycle_setting *setting = find_setting(console, words);
    if (setting == NULL) {
        return;
    }
    float value = 0.0f;
    if (!unicycle_text_read_float(unicycle_after_word(words, UNICYCLE_SETTING_NAME(setting)),
                                  &value) ||
        !unicycle_setting_allows(setting, value)) {
        reply_range(console, setting);
        return;
    }
    const unicycle_build *build = unicycle_controller_build(console->controller);
    const float allowed = unicycle_ceilings_cap(build->ceilings, setting, value);
    const float old = unicycle_setting_get(setting, console->settings, 0);
    if (allowed != value) {
        unicycle_text_fill(&console->line, "error: the robot file limits % to",
                           UNICYCLE_SETTING_NAME(setting));
        unicycle_text_floats(&console->line, &allowed, 1);
    } else if (console->state->armed && unicycle_setting_is_looser(setting, value, old)) {
        unicycle_reply_error(console, "a limit can only be tightened while armed");
    } else {
        unicycle_reply_status(console, store(console->controller, setting, value));
    }
}

void unicycle_command_forget(unicycle_console *console, const char *words) {
    (void)words;
    unicycle_settings settings = *console->settings;
    settings.policy = (unicycle_policy){0};
    unicycle_reply_status(console,
                          unicycle_controller_set_settings(console->controller, &settings));
}
