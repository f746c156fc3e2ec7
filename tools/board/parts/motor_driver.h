/* The L293D: PWM on each half's enable pin, and two direction pins. */
#ifndef TOOLS_BOARD_PARTS_MOTOR_DRIVER_H
#define TOOLS_BOARD_PARTS_MOTOR_DRIVER_H

#include "chip/chip.h"

#include <unicycle/io.h>

typedef struct motor_drive {
    double enable; /* the share of the time that the half is enabled */
    int direction; /* 1, -1, or 0 while both direction pins are alike */
    double pwm_hz; /* 0 unless the timer is enabling it */
} motor_drive;

/* Starts from zeros at each reset. */
typedef struct motor_driver {
    bool timer_was_connected[UNICYCLE_AXES];
} motor_driver;

/* What the pins ask of one motor. A pin that nothing drives counts as low. */
motor_drive motor_driver_read(motor_driver *self, chip *mcu, size_t wheel);

#endif
