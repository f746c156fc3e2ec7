#include "log/input.h"

#include "log/column_list.h"
#include "support/output_file.h"
#include "support/units.h"

static bool set_columns(void *field, const char *text, unicycle_error *error) {
    const char **lists = field;
    if (lists[1]) {
        return unicycle_fail(error, "give it at most once for each file");
    }
    lists[lists[0] ? 1 : 0] = text;
    log_column_list list;
    return log_column_list_parse(text, &list, error);
}

static bool read_between(const char *text, double low, double high, double *value,
                         unicycle_error *error) {
    return unicycle_option_numbers(text, value, 1, error) &&
           ((*value >= low && *value <= high) ||
            unicycle_fail(error, "'%s' is not from %g to %g", text, low, high));
}

static bool set_rate(void *field, const char *text, unicycle_error *error) {
    return read_between(text, 0.01, 100000.0, field, error);
}

static bool set_range(void *field, const char *text, unicycle_error *error) {
    double *range = field;
    const bool valid = read_between(text, 50.0, 20000.0, range, error);
    *range *= UNICYCLE_RAD_PER_DEG;
    return valid;
}

bool log_input_parse(int argc, char **argv, const unicycle_option *options, void *target,
                     log_input *input, unicycle_error *error) {
    static const unicycle_option shared[] = {
        {"columns", set_columns, offsetof(log_input, columns)},
        {"rate", set_rate, offsetof(log_input, rate_hz)},
        {"gyro-range", set_range, offsetof(log_input, gyro_range_radps)},
        {0},
    };
    const unicycle_option_group groups[] = {{options, target}, {shared, input}, {0}};
    unicycle_operands operands;
    if (!unicycle_options_parse(argc, argv, groups, &operands, error)) {
        return false;
    }
    if (operands.count < 1 || operands.count > LOG_MAX_FILES) {
        return unicycle_fail(error, "give one log, or an accelerometer's file and a gyro's");
    }
    for (size_t i = 0; i < operands.count; i++) {
        input->paths[i] = operands.items[i];
    }
    return input->paths[1] || !input->columns[1] ||
           unicycle_fail(error, "--columns: give it at most once for each file");
}

bool log_input_is_spared(const log_input *input, const char *out_path, unicycle_error *error) {
    return unicycle_output_spares(out_path, input->paths[0], error) &&
           unicycle_output_spares(out_path, input->paths[1], error);
}
