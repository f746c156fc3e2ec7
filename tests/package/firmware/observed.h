#ifndef TESTS_PACKAGE_FIRMWARE_OBSERVED_H
#define TESTS_PACKAGE_FIRMWARE_OBSERVED_H

#include <stdbool.h>

typedef struct observed_outputs {
    bool motors_were_on;
    bool duty_was_set;
} observed_outputs;

extern observed_outputs observed;

#endif
