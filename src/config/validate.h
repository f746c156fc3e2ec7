/* Range checks on what the controller is given. */
#ifndef UNICYCLE_VALIDATE_H
#define UNICYCLE_VALIDATE_H

#include "settings_table.h"

#include <unicycle/config.h>

/* What the learner puts in a policy passes through this, so that a saved one loads again. */
float unicycle_storable(float coefficient);

bool unicycle_tuning_is_valid(const unicycle_tuning *tuning);
bool unicycle_settings_are_valid(const unicycle_settings *settings, size_t imu_count);
bool unicycle_config_is_valid(const unicycle_config *config);

#endif
