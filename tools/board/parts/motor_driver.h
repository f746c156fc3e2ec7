/* What drives each motor, in one of three wirings. */
#ifndef TOOLS_BOARD_PARTS_MOTOR_DRIVER_H
#define TOOLS_BOARD_PARTS_MOTOR_DRIVER_H

#include "chip/chip.h"

#include <unicycle/io.h>

typedef enum motor_wiring {
    MOTOR_ENABLE_AND_DIRECTION, /* an L293D: PWM on the enable pin, and two direction pins */
    MOTOR_TWO_PWM,  /* it drives while its inputs differ, brakes with both high, and else coasts */
    MOTOR_NIDEC_24H /* it drives while its PWM is low and its brake pin high */
} motor_wiring;

typedef struct motor_drive {
    double enable; /* the share of the time that it is driven */
    int direction; /* 1, -1, or 0 while both direction pins are alike */
    double pwm_hz; /* 0 unless the timer is driving it */
    bool coasts;   /* all the time */
} motor_drive;

/* Starts from zeros at each reset. */
typedef struct motor_driver {
    bool timer_was_connected[UNICYCLE_AXES];
} motor_driver;

/* What the pins ask of one motor. A pin that nothing drives counts as low. */
motor_drive motor_driver_read(motor_driver *self, chip *mcu, size_t wheel, motor_wiring wiring);

#endif
