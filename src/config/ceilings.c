#include "ceilings.h"

static bool is_limit(const unicycle_setting *setting) {
    return setting->armed == UNICYCLE_ARMED_LOWER || setting->armed == UNICYCLE_ARMED_LOWER_BUT_ON;
}

/* Each limit is one float of the tuning. */
static float limit_in(const unicycle_tuning *tuning, const unicycle_setting *setting) {
    const size_t offset = setting->offset - offsetof(unicycle_settings, tuning);
    const void *member = (const char *)tuning + offset;
    return *(const float *)member;
}

float unicycle_ceilings_cap(const unicycle_tuning *ceilings, const unicycle_setting *setting,
                            float value) {
    if (ceilings == NULL || !is_limit(setting)) {
        return value;
    }
    const float ceiling = limit_in(ceilings, setting);
    return unicycle_setting_is_looser(setting, value, ceiling) ? ceiling : value;
}

bool unicycle_ceilings_allow(const unicycle_tuning *ceilings, const unicycle_tuning *tuning) {
    for (size_t row = 0; ceilings != NULL && row < unicycle_setting_count; row++) {
        const unicycle_setting *setting = &unicycle_setting_table[row];
        if (is_limit(setting) && unicycle_setting_is_looser(setting, limit_in(tuning, setting),
                                                            limit_in(ceilings, setting))) {
            return false;
        }
    }
    return true;
}

void unicycle_ceilings_apply(const unicycle_tuning *ceilings, unicycle_settings *settings) {
    for (size_t row = 0; row < unicycle_setting_count; row++) {
        const unicycle_setting *setting = &unicycle_setting_table[row];
        if (is_limit(setting)) {
            const float value = unicycle_setting_get(setting, settings, 0);
            unicycle_setting_set(setting, settings, 0,
                                 unicycle_ceilings_cap(ceilings, setting, value));
        }
    }
}
