/* The loosest limits that a robot may be given. Null ceilings allow any. */
#ifndef UNICYCLE_CEILINGS_H
#define UNICYCLE_CEILINGS_H

#include "settings_table.h"

/* `value`, or the setting's ceiling if it is a limit and `value` is looser. */
float unicycle_ceilings_cap(const unicycle_tuning *ceilings, const unicycle_setting *setting,
                            float value);

bool unicycle_ceilings_allow(const unicycle_tuning *ceilings, const unicycle_tuning *tuning);

/* Lowers each limit in `settings` that is too loose. */
void unicycle_ceilings_apply(const unicycle_tuning *ceilings, unicycle_settings *settings);

#endif
