/* The one description of unicycle_settings, which validation, the console and storage all follow.
 */
#ifndef UNICYCLE_SETTINGS_TABLE_H
#define UNICYCLE_SETTINGS_TABLE_H

#include <stddef.h>
#include <stdint.h>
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

/* An AVR would copy the table and its names into its scarce RAM. GNU C can leave them in flash. */
#if defined(__FLASH) && !defined(__STRICT_ANSI__)
#define UNICYCLE_IN_FLASH __flash
#define UNICYCLE_FLASH_TEXT(text) ((const __flash char[]){text})
/* A copy in RAM, which lasts until the end of the block. */
#define UNICYCLE_SETTING_NAME(setting) unicycle_copy_from_flash((char[40]){0}, 39, (setting)->name)

static inline const char *unicycle_copy_from_flash(char *copy, size_t most,
                                                   const __flash char *text) {
    for (size_t i = 0; i < most && text[i] != '\0'; i++) {
        copy[i] = text[i];
    }
    return copy;
}
#else
#define UNICYCLE_IN_FLASH
#define UNICYCLE_FLASH_TEXT(text) (text)
#define UNICYCLE_SETTING_NAME(setting) ((setting)->name)
#endif

/* One member of unicycle_settings: a bool, a float, or an array of floats. */
typedef UNICYCLE_IN_FLASH struct unicycle_setting {
    /* For `get` and `set`, through UNICYCLE_SETTING_NAME(); null if the console does not offer it.
     */
    const UNICYCLE_IN_FLASH char *name;
    float low, high;
    uint16_t offset;
    uint8_t count;
    uint8_t imus_needed; /* on a robot with fewer it is unused, and may hold anything */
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
