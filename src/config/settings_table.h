/* The one description of unicycle_settings, which validation, the console and storage all follow.
 */
#ifndef UNICYCLE_SETTINGS_TABLE_H
#define UNICYCLE_SETTINGS_TABLE_H

#include <stddef.h>
#include <unicycle/settings.h>

/* The largest gain or coefficient of the dynamics that a policy may hold. */
#define UNICYCLE_MAX_COEFFICIENT 1e7f

/* Within these a drive's curve can be inverted. */
#define UNICYCLE_MAX_DEAD_BAND_DUTY 0.6f
#define UNICYCLE_MAX_BEND 0.92f

/* What the console's `set` may do while the robot is armed. Only the tuning can change then. */
typedef enum unicycle_armed_rule {
    UNICYCLE_ARMED_FIXED,
    UNICYCLE_ARMED_FREE,
    UNICYCLE_ARMED_LOWER,       /* a limit, which may only be tightened */
    UNICYCLE_ARMED_LOWER_BUT_ON /* the same, where 0 means no limit */
} unicycle_armed_rule;

/* One member of unicycle_settings: a bool, a float, or an array of floats. */
typedef struct unicycle_setting {
    const char *name; /* for `get` and `set`; null if the console does not offer it */
    size_t offset;
    size_t count;
    float low, high;
    size_t imus_needed; /* on a robot with fewer it is unused, and may hold anything */
    unicycle_armed_rule armed;
    bool is_flag;
} unicycle_setting;

/* In the order of the saved record. */
extern const unicycle_setting unicycle_setting_table[];
extern const size_t unicycle_setting_count;

bool unicycle_setting_is_tuning(const unicycle_setting *setting);

/* Whether `value` is in range. A flag is 0 or 1. */
bool unicycle_setting_allows(const unicycle_setting *setting, float value);

/* Whether the setting is a limit, and `value` is a looser one than `other`. */
bool unicycle_setting_is_looser(const unicycle_setting *setting, float value, float other);

/* Element `index` of the setting. */
float unicycle_setting_get(const unicycle_setting *setting, const unicycle_settings *settings,
                           size_t index);
void unicycle_setting_set(const unicycle_setting *setting, unicycle_settings *settings,
                          size_t index, float value);

/* The number of values in all settings together. */
size_t unicycle_setting_value_count(void);

#endif
