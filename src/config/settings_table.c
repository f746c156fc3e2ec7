#include "settings_table.h"

#include "../math/scalar.h"
#include "scaling.h"

#define AT(member) .offset = offsetof(unicycle_settings, member)
#define RANGE(member, floats, from, to) AT(member), .count = (floats), .low = (from), .high = (to)

/* Settings that the console offers. `rule` ends the name of a unicycle_armed_rule. */
#define FLAG(text, member, rule)                                                                   \
    {                                                                                              \
        RANGE(member, 1, 0.0f, 1.0f), .name = UNICYCLE_FLASH_TEXT(text),                           \
                                      .armed = UNICYCLE_ARMED_##rule, .is_flag = true              \
    }
#define NUMBER(text, member, from, to, rule)                                                       \
    {                                                                                              \
        RANGE(member, 1, from, to), .name = UNICYCLE_FLASH_TEXT(text),                             \
                                    .armed = UNICYCLE_ARMED_##rule                                 \
    }
/* NOLINTBEGIN(bugprone-macro-parentheses): a member's name takes none */
#define WHEEL_FLAGS(text, member, rule)                                                            \
    FLAG("reaction_" text, member[UNICYCLE_REACTION], rule),                                       \
        FLAG("rolling_" text, member[UNICYCLE_ROLLING], rule)
#define WHEEL_NUMBERS(text, member, from, to, rule)                                                \
    NUMBER("reaction_" text, member[UNICYCLE_REACTION], from, to, rule),                           \
        NUMBER("rolling_" text, member[UNICYCLE_ROLLING], from, to, rule)
/* NOLINTEND(bugprone-macro-parentheses) */
#define STIFFNESS(text, axis)                                                                      \
    NUMBER(text, tuning.stiffness[axis], -UNICYCLE_MAX_STIFFNESS, UNICYCLE_MAX_STIFFNESS, FREE)

/* Settings that are measured or learned. */
#define FLOATS(member, floats, from, to)                                                           \
    { RANGE(member, floats, from, to) }
#define COEFFICIENTS(member, floats)                                                               \
    FLOATS(member, floats, -UNICYCLE_MAX_COEFFICIENT, UNICYCLE_MAX_COEFFICIENT)
#define IMU_VECTOR(imu, member, from, to)                                                          \
    { RANGE(imus[imu].member, 3, from, to), .imus_needed = (imu) + 1 }

/* Format 1 began with these groups, so nothing can be added to them. */
#define IMU(imu)                                                                                   \
    IMU_VECTOR(imu, accel_offset_mps2, -UNICYCLE_GRAVITY_MPS2, UNICYCLE_GRAVITY_MPS2),             \
        IMU_VECTOR(imu, accel_scale, 0.5f, 2.0f),                                                  \
        IMU_VECTOR(imu, gyro_offset_radps, -10.0f, 10.0f)
#define AXIS(axis)                                                                                 \
    COEFFICIENTS(policy.axes[axis].gain, UNICYCLE_AXIS_STATES),                                    \
        COEFFICIENTS(policy.axes[axis].dynamics, 2 * (UNICYCLE_AXIS_STATES + 1)),                  \
        FLOATS(policy.axes[axis].friction_duty, 1, -1.0f, 1.0f),                                   \
        FLOATS(policy.axes[axis].balance_rad, 1, -0.5f, 0.5f),                                     \
        FLOATS(policy.axes[axis].delay_s, 1, 0.0f, 1.0f)

/* For a later member of unicycle_axis_policy. */
#define BOTH_AXES(member, floats, from, to)                                                        \
    FLOATS(policy.axes[UNICYCLE_ROLL].member, floats, from, to),                                   \
        FLOATS(policy.axes[UNICYCLE_PITCH].member, floats, from, to)

/* Robots hold records in this order and within these ranges, so a row never moves and a range never
 * narrows. A new setting is a line at the end, wherever its member is. Its range must include 0,
 * which is what an older record gives it. */
const unicycle_setting unicycle_setting_table[] = {
    IMU(0),
    IMU(1),
    IMU(2),
    IMU(3),
    IMU(4),
    IMU(5),
    IMU(6),
    IMU(7),
    NUMBER("level_roll_rad", level_rad[UNICYCLE_ROLL], -0.5f, 0.5f, FIXED),
    NUMBER("level_pitch_rad", level_rad[UNICYCLE_PITCH], -0.5f, 0.5f, FIXED),
    WHEEL_FLAGS("motor_reversed", wiring.motor_reversed, FIXED),
    WHEEL_FLAGS("encoder_reversed", wiring.encoder_reversed, FIXED),
    FLAG("currents_swapped", wiring.currents_swapped, FIXED),
    NUMBER("current_scale", wiring.current_scale, -100.0f, 100.0f, FIXED),
    FLAG("learn", tuning.learn, FREE),
    NUMBER("probe_duty", tuning.probe_duty, 0.0f, 0.5f, LOWER),
    WHEEL_NUMBERS("duty_limit", tuning.duty_limit, 0.0f, 1.0f, LOWER),
    WHEEL_NUMBERS("learning_duty_limit", tuning.learning_duty_limit, 0.0f, 1.0f, LOWER),
    NUMBER("safety_angle_rad", tuning.safety_angle_rad, 0.01f, 1.5f, LOWER),
    NUMBER("out_of_bounds_s", tuning.out_of_bounds_s, 0.0f, 1.0f, LOWER),
    NUMBER("episode_limit_s", tuning.episode_limit_s, 0.0f, 1e6f, LOWER_BUT_ON),
    NUMBER("log_period_s", tuning.log_period_s, 0.0f, 3600.0f, FREE),
    NUMBER("max_speed_mps", tuning.max_speed_mps, 0.0f, 10.0f, LOWER),
    AXIS(UNICYCLE_ROLL),
    AXIS(UNICYCLE_PITCH),
    COEFFICIENTS(policy.published_gain, (UNICYCLE_AXES * UNICYCLE_PUBLISHED_STATES)),
    BOTH_AXES(dead_band_duty, 1, 0.0f, UNICYCLE_MAX_DEAD_BAND_DUTY),
    BOTH_AXES(bend, 1, 0.0f, UNICYCLE_MAX_BEND),
    BOTH_AXES(back_off, 1, 0.0f, 1.0f),
    STIFFNESS("roll_stiffness", UNICYCLE_ROLL),
    STIFFNESS("pitch_stiffness", UNICYCLE_PITCH),
    BOTH_AXES(stiffness, 1, -UNICYCLE_MAX_STIFFNESS, UNICYCLE_MAX_STIFFNESS),
};

const size_t unicycle_setting_count = sizeof unicycle_setting_table / sizeof(unicycle_setting);

bool unicycle_setting_is_tuning(const unicycle_setting *setting) {
    const size_t start = offsetof(unicycle_settings, tuning);
    return setting->offset >= start && setting->offset < start + sizeof(unicycle_tuning);
}

bool unicycle_setting_allows(const unicycle_setting *setting, float value) {
    return setting->is_flag ? value == 0.0f || value == 1.0f
                            : unicycle_within(value, setting->low, setting->high);
}

bool unicycle_setting_is_looser(const unicycle_setting *setting, float value, float other) {
    if (setting->armed == UNICYCLE_ARMED_LOWER_BUT_ON) {
        return other > 0.0f && (value > other || value == 0.0f);
    }
    return setting->armed == UNICYCLE_ARMED_LOWER && value > other;
}

float unicycle_setting_get(const unicycle_setting *setting, const unicycle_settings *settings,
                           size_t index) {
    const void *member = (const char *)settings + setting->offset;
    return setting->is_flag ? (float)((const bool *)member)[index] : ((const float *)member)[index];
}

void unicycle_setting_set(const unicycle_setting *setting, unicycle_settings *settings,
                          size_t index, float value) {
    void *member = (char *)settings + setting->offset;
    if (setting->is_flag) {
        bool *flags = member;
        flags[index] = value != 0.0f;
    } else {
        float *floats = member;
        floats[index] = value;
    }
}

size_t unicycle_setting_value_count(void) {
    size_t values = 0;
    for (size_t row = 0; row < unicycle_setting_count; row++) {
        values += unicycle_setting_table[row].count;
    }
    return values;
}
