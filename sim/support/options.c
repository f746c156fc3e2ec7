#include "support/options.h"

#include "support/number.h"

#include <getopt.h>
#include <string.h>

enum {
    MAX_OPTIONS = 48,
    OPERAND = 1,       /* what getopt_long returns for one */
    FIRST_OPTION = 256 /* clear of its other codes */
};

/* All groups as one list, in the form that getopt_long wants. */
typedef struct option_list {
    struct option longs[MAX_OPTIONS + 1];
    unicycle_option_setter *setters[MAX_OPTIONS];
    void *fields[MAX_OPTIONS];
} option_list;

static bool join_groups(const unicycle_option_group *groups, option_list *list,
                        unicycle_error *error) {
    int count = 0;
    for (const unicycle_option_group *group = groups; group->options; group++) {
        for (const unicycle_option *option = group->options; option->name; option++) {
            if (count == MAX_OPTIONS) {
                return unicycle_fail(error, "a program has at most %d options", MAX_OPTIONS);
            }
            const int value = option->set == unicycle_set_flag ? no_argument : required_argument;
            list->longs[count] = (struct option){option->name, value, NULL, FIRST_OPTION + count};
            list->setters[count] = option->set;
            list->fields[count++] = (char *)group->target + option->offset;
        }
    }
    return true;
}

static bool add_operand(unicycle_operands *operands, const char *text, unicycle_error *error) {
    if (operands->count == UNICYCLE_MAX_OPERANDS) {
        return unicycle_fail(error, "more than %d files", UNICYCLE_MAX_OPERANDS);
    }
    operands->items[operands->count++] = text;
    return true;
}

static bool set_option(const option_list *list, int index, unicycle_error *error) {
    unicycle_error cause;
    return list->setters[index](list->fields[index], optarg, &cause) ||
           unicycle_fail(error, "--%s: %s", list->longs[index].name, cause.text);
}

static bool refuse_option(int code, const char *argument, unicycle_error *error) {
    if (code == ':') {
        return unicycle_fail(error, "%s needs a value", argument);
    }
    if (optopt >= FIRST_OPTION) {
        return unicycle_fail(error, "'%s': that option takes no value", argument);
    }
    return unicycle_fail(error, "unknown option '%s'", argument);
}

bool unicycle_options_parse(int argc, char **argv, const unicycle_option_group *groups,
                            unicycle_operands *operands, unicycle_error *error) {
    option_list list = {0};
    bool ok = join_groups(groups, &list, error);
    operands->count = 0;
    optind = 0; /* makes getopt_long forget any earlier command line */
    while (ok) {
        const int place = optind > 0 ? optind : 1;
        const int code = getopt_long(argc, argv, "-:", list.longs, NULL);
        if (code == -1) {
            break;
        }
        if (code == OPERAND) {
            ok = add_operand(operands, optarg, error);
        } else if (code >= FIRST_OPTION) {
            ok = set_option(&list, code - FIRST_OPTION, error);
        } else {
            ok = refuse_option(code, argv[place], error);
        }
    }
    for (int i = optind; ok && i < argc; i++) { /* what follows "--" */
        ok = add_operand(operands, argv[i], error);
    }
    return ok;
}

bool unicycle_options_parse_one(int argc, char **argv, const unicycle_option_group *groups,
                                const char *what, const char **operand, unicycle_error *error) {
    unicycle_operands operands;
    if (!unicycle_options_parse(argc, argv, groups, &operands, error)) {
        return false;
    }
    if (operands.count != 1) {
        return unicycle_fail(error, "give one %s", what);
    }
    *operand = operands.items[0];
    return true;
}

bool unicycle_set_flag(void *field, const char *text, unicycle_error *error) {
    (void)text;
    (void)error;
    *(bool *)field = true;
    return true;
}

bool unicycle_set_text(void *field, const char *text, unicycle_error *error) {
    if (text[0] == '\0') {
        return unicycle_fail(error, "the value is empty");
    }
    *(const char **)field = text;
    return true;
}

bool unicycle_option_numbers(const char *text, double *values, size_t count,
                             unicycle_error *error) {
    const char *next = text;
    for (size_t i = 0; i < count; i++) {
        const size_t length = strcspn(next, ",");
        if (!unicycle_parse_decimal(next, length, '.', &values[i]) ||
            next[length] != (i + 1 < count ? ',' : '\0')) {
            return count == 1 ? unicycle_fail(error, "'%s' is not a number", text)
                              : unicycle_fail(error, "'%s' is not %zu numbers with a comma between",
                                              text, count);
        }
        next += length + 1;
    }
    return true;
}

bool unicycle_option_integer(const char *text, uint32_t low, uint32_t high, uint32_t *value,
                             unicycle_error *error) {
    uint64_t number = 0;
    if (!unicycle_parse_whole(text, &number) || number < low || number > high) {
        return unicycle_fail(error, "'%s' is not a whole number from %lu to %lu", text,
                             (unsigned long)low, (unsigned long)high);
    }
    *value = (uint32_t)number;
    return true;
}

int unicycle_option_choice(const char *text, const char *choices, unicycle_error *error) {
    const char *choice = choices;
    for (int index = 0; *choice; index++) {
        const size_t length = strcspn(choice, "|");
        if (strlen(text) == length && strncmp(text, choice, length) == 0) {
            return index;
        }
        choice += length + (choice[length] == '|');
    }
    unicycle_fail(error, "'%s' is not one of %s", text, choices);
    return -1;
}
