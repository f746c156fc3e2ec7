/* Reads a robot file: inih splits the lines, and the table of keys gives them meaning. */
#include "robot/parser.h"

#include "support/suggestion.h"

#include <ctype.h>
#include <errno.h>
#include <ini.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_FILE_BYTES = 1 << 20
};

static bool enter_section(parser *state, const char *heading) {
    char copy[INI_MAX_LINE];
    snprintf(copy, sizeof copy, "%s", heading);
    unicycle_suggestion suggestion = {.typed = unicycle_text_trim(copy)};
    for (int section = 0; section < SECTION_COUNT; section++) {
        if (strcasecmp(suggestion.typed, unicycle_robot_sections[section]) == 0) {
            state->section = section;
            if (state->section_lines[section] == 0) {
                state->section_lines[section] = state->line;
            }
            return true;
        }
        unicycle_suggestion_offer(&suggestion, unicycle_robot_sections[section]);
    }
    if (strncasecmp(suggestion.typed, "imu", 3) == 0) {
        return FAIL_AT(state, state->line, "unknown section [%s]; IMUs are [imu1] to [imu%d]",
                       heading, UNICYCLE_MAX_IMUS);
    }
    if (suggestion.best) {
        return FAIL_AT(state, state->line, "unknown section [%s]; did you mean [%s]?", heading,
                       suggestion.best);
    }
    return FAIL_AT(state, state->line,
                   "unknown section [%s]; there are [robot], [chassis], [reaction_wheel], "
                   "[rolling_wheel], [ground], [person] and [imu1] onwards",
                   heading);
}

static bool refuse_key(parser *state, const char *name) {
    const char *section = unicycle_robot_sections[state->section];
    unicycle_suggestion suggestion = {.typed = name};
    const unicycle_robot_key *elsewhere = NULL;
    for (const unicycle_robot_key *key = unicycle_robot_keys; key->name; key++) {
        if (unicycle_robot_key_belongs(key, state->section)) {
            unicycle_suggestion_offer(&suggestion, key->name);
        } else if (strcasecmp(key->name, name) == 0) {
            elsewhere = key;
        }
    }
    if (suggestion.best && elsewhere) {
        return FAIL_AT(state, state->line,
                       "unknown key '%s' in [%s]; did you mean '%s', or does it belong in [%s]?",
                       name, section, suggestion.best,
                       unicycle_robot_sections[elsewhere->first_section]);
    }
    if (suggestion.best) {
        return FAIL_AT(state, state->line, "unknown key '%s' in [%s]; did you mean '%s'?", name,
                       section, suggestion.best);
    }
    if (elsewhere) {
        return FAIL_AT(state, state->line, "unknown key '%s' in [%s]; does it belong in [%s]?",
                       name, section, unicycle_robot_sections[elsewhere->first_section]);
    }
    return FAIL_AT(state, state->line, "unknown key '%s' in [%s]; docs/robot-file.md lists them",
                   name, section);
}

static bool set_key(parser *state, const char *name, const char *text) {
    if (state->section == NO_SECTION) {
        return FAIL_AT(state, state->line, "'%s' stands above the first [section]", name);
    }
    const unicycle_robot_key *key = unicycle_robot_key_find(name, state->section);
    if (!key) {
        return refuse_key(state, name);
    }
    size_t *line = &state->key_lines[state->section][unicycle_robot_key_index(key)];
    if (*line != 0) {
        return FAIL_AT(state, state->line, "%s of [%s] is already set on line %zu", key->name,
                       unicycle_robot_sections[state->section], *line);
    }
    *line = state->line;

    char copy[INI_MAX_LINE];
    snprintf(copy, sizeof copy, "%s", text);
    unicycle_error cause = {""};
    void *value = unicycle_robot_key_value(key, state->section, &state->file);
    if (!unicycle_robot_key_parse(key, copy, value, &cause)) {
        return FAIL_AT(state, state->line, "%s: %s", key->name, cause.text);
    }
    return state->file.format <= UNICYCLE_ROBOT_FORMAT ||
           FAIL_AT(state, state->line, "format %u needs a later release; this one reads format %d",
                   state->file.format, UNICYCLE_ROBOT_FORMAT);
}

static int handle_pair(void *context, const char *section, const char *name, const char *value) {
    parser *state = context;
    state->failed =
        !(state->at_heading ? enter_section(state, section) : set_key(state, name, value));
    state->awaits_handler = false;
    state->at_heading = false;
    return !state->failed;
}

/* inih takes an indented line for a continuation, and has no room for a long comment. */
static char *strip_comment(char *text) {
    text = unicycle_text_trim(text);
    for (char *at = text; *at; at++) {
        const bool is_mark =
            *at == ';' || (*at == '#' && (at == text || !isdigit((unsigned char)at[1])));
        if (is_mark &&
            (at == text || isblank((unsigned char)at[-1]) || (text[0] == '[' && at[-1] == ']'))) {
            *at = '\0';
            break;
        }
    }
    return unicycle_text_trim(text);
}

/* The next line with content; null at the end or on failure. */
static const char *next_content(parser *state) {
    for (;;) {
        unicycle_text_line line;
        const unicycle_read_result result = unicycle_text_next(state->text, &line, state->error);
        if (result != UNICYCLE_READ_OK) {
            state->failed = result == UNICYCLE_READ_ERROR;
            return NULL;
        }
        state->line = line.number;
        if (unicycle_text_offset(state->text) > MAX_FILE_BYTES) {
            state->failed = !unicycle_fail(state->error, "%s: a robot file has at most %d bytes",
                                           state->name, MAX_FILE_BYTES);
            return NULL;
        }
        const char *text = strip_comment(line.text);
        const bool is_title = state->section == NO_SECTION && text[0] != '[' &&
                              !(isalpha((unsigned char)text[0]) && strchr(text, '='));
        if (text[0] != '\0' && !is_title) {
            return text;
        }
    }
}

static char *feed_line(char *buffer, int size, void *context) {
    parser *state = context;
    if (state->at_heading) {
        /* inih names a section only together with a key, so each heading gets one. */
        snprintf(buffer, (size_t)size, "heading =");
        return buffer;
    }
    if (state->awaits_handler) {
        state->failed = !FAIL_AT(state, state->line, "%s", "expected 'key = value' or '[section]'");
    }
    const char *text = state->failed ? NULL : next_content(state);
    if (!text) {
        return NULL;
    }
    if (snprintf(buffer, (size_t)size, "%s", text) >= size - 1) {
        state->failed = !FAIL_AT(state, state->line, "the line is longer than %d bytes", size - 2);
        return NULL;
    }
    state->awaits_handler = true;
    state->at_heading = text[0] == '[' && text[strlen(text) - 1] == ']';
    return buffer;
}

bool unicycle_robot_read_stream(FILE *stream, const char *name, unicycle_robot *robot,
                                unicycle_error *error) {
    parser state = {.name = name,
                    .text = unicycle_text_open(stream, name, error),
                    .error = error,
                    .section = NO_SECTION,
                    .file = unicycle_robot_file_default()};
    if (!state.text) {
        return false;
    }
    /* Its result counts lines differently, and adds nothing to what the callbacks have seen. */
    (void)ini_parse_stream(feed_line, &state, handle_pair, &state);
    unicycle_text_close(state.text);
    if (state.failed || !unicycle_robot_finish(&state)) {
        return false;
    }
    *robot = state.file.robot;
    return true;
}

bool unicycle_robot_read(const char *path, unicycle_robot *robot, unicycle_error *error) {
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        return unicycle_fail(error, "%s: cannot read: %s", path, strerror(errno));
    }
    const bool ok = unicycle_robot_read_stream(stream, path, robot, error);
    fclose(stream);
    return ok;
}
