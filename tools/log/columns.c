#include "log/columns.h"

#include "support/number.h"
#include "support/units.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define SILENT_AGE_S 0.25

enum {
    MAX_NAME_LENGTH = 40
};

typedef struct column_name {
    const char *text;
    size_t length;
} column_name;

/* clang-format off */
#define NAME(text) {text, sizeof(text) - 1}
#define IMU_NAMES(n)                                                                               \
    NAME("imu" #n "_ax_mps2"), NAME("imu" #n "_ay_mps2"), NAME("imu" #n "_az_mps2"),               \
    NAME("imu" #n "_gx_radps"), NAME("imu" #n "_gy_radps"), NAME("imu" #n "_gz_radps"),            \
    NAME("imu" #n "_age_s")

/* In the order of enum log_column. */
static const column_name names[] = {
    NAME("time_s"), NAME("armed"), NAME("roll_rad"), NAME("pitch_rad"),
    NAME("reaction_duty"), NAME("rolling_duty"),
    NAME("true_roll_rad"), NAME("true_pitch_rad"), NAME("true_yaw_rad"),
    NAME("true_roll_rate_radps"), NAME("true_pitch_rate_radps"),
    NAME("true_reaction_speed_radps"), NAME("true_rolling_speed_radps"),
    NAME("true_x_m"), NAME("true_y_m"),
    NAME("yaw_rad"), NAME("reaction_speed_radps"), NAME("rolling_speed_radps"),
    NAME("reaction_encoder"), NAME("rolling_encoder"),
    NAME("reaction_current_a"), NAME("rolling_current_a"),
    IMU_NAMES(1), IMU_NAMES(2), IMU_NAMES(3), IMU_NAMES(4),
    IMU_NAMES(5), IMU_NAMES(6), IMU_NAMES(7), IMU_NAMES(8),
    NAME("roll_gain_angle"), NAME("roll_gain_rate"), NAME("roll_gain_speed"),
    NAME("pitch_gain_angle"), NAME("pitch_gain_rate"), NAME("pitch_gain_speed"),
    NAME("roll_probe_duty"), NAME("pitch_probe_duty"), NAME("j"), NAME("k"), NAME("changes"),
    NAME("P0"), NAME("P1"), NAME("P2"), NAME("P3"), NAME("P4"), NAME("P5"),
    NAME("P6"), NAME("P7"), NAME("P8"), NAME("P9"), NAME("P10"), NAME("P11"),
    NAME("falls"), NAME("faults"), NAME("log_format"), NAME("battery_v"), NAME("battery_level"),
    NAME("reaction_angle_rad"), NAME("rolling_angle_rad"), NAME("dt_s"),
    NAME("blockers"), NAME("disarm_reason"), NAME("imus_out"),
    NAME("ref_up_x"), NAME("ref_up_y"), NAME("ref_up_z"), NAME("scored"),
};
/* clang-format on */

_Static_assert(sizeof names == LOG_COLUMNS * sizeof names[0], "a name for each column");

static const struct alias {
    column_name name;
    size_t column;
    double scale;
} aliases[] = {
    {NAME("time"), LOG_TIME, 1.0},
    {NAME("active"), LOG_ARMED, 1.0},
    {NAME("roll"), LOG_ROLL, 1.0},
    {NAME("pitch"), LOG_PITCH, 1.0},
    {NAME("yaw"), LOG_YAW, 1.0},
    {NAME("AX1"), LOG_IMU(0), UNICYCLE_MPS2_PER_G},
    {NAME("AY1"), LOG_IMU(0) + 1, UNICYCLE_MPS2_PER_G},
    {NAME("AZ1"), LOG_IMU(0) + 2, UNICYCLE_MPS2_PER_G},
    {NAME("AX2"), LOG_IMU(1), UNICYCLE_MPS2_PER_G},
    {NAME("AY2"), LOG_IMU(1) + 1, UNICYCLE_MPS2_PER_G},
    {NAME("AZ2"), LOG_IMU(1) + 2, UNICYCLE_MPS2_PER_G},
    {NAME("encT"), LOG_REACTION_ANGLE, 1.0},
    {NAME("encB"), LOG_ROLLING_ANGLE, 1.0},
    {NAME("dutyT"), LOG_REACTION_DUTY, 1.0},
    {NAME("dutyB"), LOG_ROLLING_DUTY, 1.0},
    {NAME("change"), LOG_CHANGES, 1.0},
    {NAME("dt"), LOG_DT, 1.0},
    {NAME("disarm"), LOG_DISARM_REASON, 1.0},
    {NAME("vbat"), LOG_BATTERY, 1.0},
    {NAME("vlevel"), LOG_BATTERY_LEVEL, 1.0},
    {NAME("format"), LOG_FORMAT, 1.0},
    {.name = {NULL, 0}},
};

static const struct unit {
    const char *suffix;
    const char *si_suffix;
    double scale;
} units[] = {
    {"_ms", "_s", 1e-3},
    {"_us", "_s", 1e-6},
    {"_ns", "_s", 1e-9},
    {"_g", "_mps2", UNICYCLE_MPS2_PER_G},
    {"_deg", "_rad", UNICYCLE_RAD_PER_DEG},
    {"_degps", "_radps", UNICYCLE_RAD_PER_DEG},
    {"_dps", "_radps", UNICYCLE_RAD_PER_DEG},
    {.suffix = NULL},
};

const char *log_column_name(size_t column) {
    return names[column].text;
}

static bool is_named(column_name known, const char *name, size_t length) {
    return known.length == length && strncasecmp(known.text, name, length) == 0;
}

/* A lone IMU's columns may go without their prefix. */
static size_t find_column(const char *name, size_t length) {
    const size_t prefix = strlen("imu1_");
    for (size_t column = 0; column < LOG_COLUMNS; column++) {
        if (is_named(names[column], name, length)) {
            return column;
        }
    }
    for (size_t column = LOG_IMU(0); column < LOG_IMU(0) + LOG_IMU_AGE; column++) {
        const column_name bare = {names[column].text + prefix, names[column].length - prefix};
        if (is_named(bare, name, length)) {
            return column;
        }
    }
    return LOG_COLUMNS;
}

static log_field find_in_other_unit(const char *name, size_t length) {
    for (const struct unit *unit = units; unit->suffix && length < MAX_NAME_LENGTH; unit++) {
        const size_t suffix = strlen(unit->suffix);
        if (length > suffix && strncasecmp(name + length - suffix, unit->suffix, suffix) == 0) {
            char si_name[2 * MAX_NAME_LENGTH];
            snprintf(si_name, sizeof si_name, "%.*s%s", (int)(length - suffix), name,
                     unit->si_suffix);
            return (log_field){find_column(si_name, strlen(si_name)), unit->scale, false};
        }
    }
    return (log_field){LOG_COLUMNS, 1.0, false};
}

log_field log_field_find(const char *name, size_t length) {
    for (const struct alias *alias = aliases; alias->name.text; alias++) {
        if (is_named(alias->name, name, length)) {
            return (log_field){alias->column, alias->scale, false};
        }
    }
    const size_t column = find_column(name, length);
    return column < LOG_COLUMNS ? (log_field){column, 1.0, true} : find_in_other_unit(name, length);
}

bool log_parse_value(const char *text, size_t length, double *value) {
    static const struct word {
        column_name name;
        double value;
    } words[] = {
        {NAME(""), NAN},     {NAME("nan"), NAN},      {NAME("-nan"), NAN},
        {NAME("na"), NAN},   {NAME("n/a"), NAN},      {NAME("#n/a"), NAN},
        {NAME("null"), NAN}, {NAME("inf"), INFINITY}, {NAME("-inf"), -INFINITY},
        {NAME("true"), 1.0}, {NAME("false"), 0.0},    {.name = {NULL, 0}},
    };
    if (unicycle_parse_decimal(text, length, '.', value)) {
        return true;
    }
    for (const struct word *word = words; word->name.text; word++) {
        if (is_named(word->name, text, length)) {
            *value = word->value;
            return true;
        }
    }
    return false;
}

void log_row_clear(log_row *row) {
    *row = (log_row){0};
    for (size_t column = 0; column < LOG_COLUMNS; column++) {
        row->values[column] = NAN;
    }
}

bool log_row_has(const log_row *row, size_t first, size_t count) {
    for (size_t column = first; column < first + count; column++) {
        if (!isfinite(row->values[column])) {
            return false;
        }
    }
    return true;
}

uint32_t log_row_count(const log_row *row, size_t column) {
    const double value = row->values[column];
    return value >= 0.0 && value <= UINT32_MAX ? (uint32_t)value : 0;
}

bool log_imu_is_silent(const log_row *row, size_t imu) {
    return row->values[LOG_IMU(imu) + LOG_IMU_AGE] > SILENT_AGE_S;
}
