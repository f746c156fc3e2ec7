/* Reads the value of one key. */
#include "robot/keys.h"

#include "support/number.h"
#include "support/rotation.h"
#include "support/text_reader.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static bool in_range(const unicycle_robot_key *key, double number) {
    return number >= key->low && number <= key->high;
}

/* "1,200" is 1.2 to some and 1200 to others. */
static bool is_ambiguous(const unicycle_robot_key *key, const char *text, double number) {
    const char *comma = strchr(text, ',');
    return comma && strlen(comma + 1) == 3 && strspn(comma + 1, "0123456789") == 3 &&
           fabs(number) >= 1.0 && in_range(key, 1000.0 * number);
}

static bool parse_number(const unicycle_robot_key *key, const char *text, double *value,
                         unicycle_error *error) {
    double number = 0.0;
    if (!unicycle_parse_decimal(text, strlen(text), strchr(text, ',') ? ',' : '.', &number)) {
        return unicycle_fail(error, "'%s' is not a number", text);
    }
    if (is_ambiguous(key, text, number)) {
        return unicycle_fail(error, "'%s' is ambiguous; write %g or %g", text, number,
                             1000.0 * number);
    }
    if (!in_range(key, number)) {
        const double radians = number * UNICYCLE_RAD_PER_DEG;
        if (strstr(key->name, "_rad") && key->high < 2.0 && in_range(key, radians)) {
            return unicycle_fail(error, "%s is not between %g and %g; if it is degrees, write %.3g",
                                 text, key->low, key->high, radians);
        }
        return unicycle_fail(error, "%s is not between %g and %g", text, key->low, key->high);
    }
    *value = key->unit > 0.0 ? number * key->unit : number;
    return true;
}

static bool parse_count(const unicycle_robot_key *key, const char *text, unsigned *value,
                        unicycle_error *error) {
    double number = 0.0;
    if (!parse_number(key, text, &number, error)) {
        return false;
    }
    if (number != floor(number)) {
        return unicycle_fail(error, "%s is not a whole number", text);
    }
    *value = (unsigned)number;
    return true;
}

/* Splits "1, 2, 3", "1,2,3", "1 2 3", "0,1; 0,2; 0,3" or "0,1, 0,2, 0,3". */
static bool split_in_three(char *text, char *parts[3], unicycle_error *error) {
    const bool decimal_commas = !strchr(text, '.') && strpbrk(text, " \t;");
    for (char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ',')) {
        const bool between_digits =
            comma > text && isdigit((unsigned char)comma[-1]) && isdigit((unsigned char)comma[1]);
        if (!decimal_commas || !between_digits) {
            *comma = ' ';
        }
    }
    size_t count = 0;
    char *rest = NULL;
    for (char *part = strtok_r(text, " \t;", &rest); part; part = strtok_r(NULL, " \t;", &rest)) {
        parts[count++ % 3] = part;
    }
    if (count != 3) {
        unicycle_fail(error, "needs 3 values, with a comma and a space between them, not %zu",
                      count);
    }
    return count == 3;
}

static bool parse_vector(const unicycle_robot_key *key, char *text, double value[3],
                         unicycle_error *error) {
    char *parts[3];
    return split_in_three(text, parts, error) && parse_number(key, parts[0], &value[0], error) &&
           parse_number(key, parts[1], &value[1], error) &&
           parse_number(key, parts[2], &value[2], error);
}

static bool parse_axes(char *text, void *value, unicycle_error *error) {
    char *parts[3];
    if (!split_in_three(text, parts, error)) {
        return false;
    }
    unicycle_rotation axes = {0};
    for (size_t i = 0; i < 3; i++) {
        const char *letter = parts[i] + (parts[i][0] == '+' || parts[i][0] == '-');
        const int axis = tolower((unsigned char)*letter) - 'x';
        if (axis < 0 || axis > 2 || letter[1] != '\0') {
            return unicycle_fail(error, "'%s' is not one of +x, -x, +y, -y, +z and -z", parts[i]);
        }
        axes.m[axis][i] = parts[i][0] == '-' ? -1.0 : 1.0;
    }
    const double determinant = unicycle_rotation_determinant(axes);
    if (determinant == 0.0) {
        return unicycle_fail(error, "x, y and z must each appear once");
    }
    if (determinant < 0.0) {
        return unicycle_fail(error, "these axes are mirrored (left-handed); check their signs");
    }
    memcpy(value, axes.m, sizeof axes.m);
    return true;
}

static bool parse_flag(const char *text, bool *value, unicycle_error *error) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    for (size_t i = 0; words[i]; i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *value = i % 2 == 1;
            return true;
        }
    }
    return unicycle_fail(error, "'%s' is neither true nor false", text);
}

static bool parse_choice(const unicycle_robot_key *key, const char *text, unsigned *value,
                         unicycle_error *error) {
    char list[128] = "";
    for (unsigned i = 0; key->choices[i]; i++) {
        if (strcasecmp(text, key->choices[i]) == 0) {
            *value = i;
            return true;
        }
        const size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i > 0 ? " or " : "", key->choices[i]);
    }
    return unicycle_fail(error, "'%s' is not %s", text, list);
}

static bool parse_text(const unicycle_robot_key *key, const char *text, char *value,
                       unicycle_error *error) {
    if (strlen(text) > (size_t)key->high) {
        return unicycle_fail(error, "is longer than %g bytes", key->high);
    }
    if (!unicycle_text_is_utf8(text)) {
        return unicycle_fail(error, "has letters in an unknown encoding; save the file as UTF-8");
    }
    for (const char *at = text; *at; at++) {
        if (iscntrl((unsigned char)*at)) {
            return unicycle_fail(error, "holds a control character");
        }
    }
    strncpy(value, text, (size_t)key->high + 1);
    return true;
}

static char *unquote(char *text) {
    const size_t length = strlen(text);
    if (length >= 2 && (text[0] == '"' || text[0] == '\'') && text[length - 1] == text[0]) {
        text[length - 1] = '\0';
        return text + 1;
    }
    return text;
}

bool unicycle_robot_key_parse(const unicycle_robot_key *key, char *text, void *value,
                              unicycle_error *error) {
    if (*text == '\0') {
        return unicycle_fail(error, "has no value");
    }
    text = unquote(text);
    switch (key->kind) {
    case KEY_NUMBER:
        return parse_number(key, text, value, error);
    case KEY_VECTOR:
        return parse_vector(key, text, value, error);
    case KEY_COUNT:
        return parse_count(key, text, value, error);
    case KEY_FLAG:
        return parse_flag(text, value, error);
    case KEY_CHOICE:
        return parse_choice(key, text, value, error);
    case KEY_TEXT:
        return parse_text(key, text, value, error);
    default:
        return parse_axes(text, value, error);
    }
}
