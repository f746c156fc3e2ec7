/* Range checks on what the controller is given. */
#ifndef UNICYCLE_VALIDATE_H
#define UNICYCLE_VALIDATE_H

#include <unicycle/config.h>

/* The largest gain or coefficient of the dynamics that a policy may hold. */
#define UNICYCLE_MAX_COEFFICIENT 1e7f

/* What the learner puts in a policy passes through this, so that a saved one loads again. */
float unicycle_storable(float coefficient);

bool unicycle_tuning_is_valid(const unicycle_tuning *tuning);
bool unicycle_settings_are_valid(const unicycle_settings *settings, size_t imu_count);
bool unicycle_config_is_valid(const unicycle_config *config);

#endif
