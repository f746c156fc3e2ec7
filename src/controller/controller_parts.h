/* What a controller is made of, for the two files that implement it. */
#ifndef UNICYCLE_CONTROLLER_PARTS_H
#define UNICYCLE_CONTROLLER_PARTS_H

#include "../control/motion.h"
#include "../sensing/battery.h"
#include "../sensing/sensing.h"
#include "balance.h"
#include "controller_internal.h"
#include "stand_up.h"
#include "supervisor.h"
#include "wiring_monitor.h"

/* The learner's floats and then the IMU channels follow it in the caller's memory. */
struct unicycle_controller {
    unicycle_state state;
    unicycle_build build;
    unicycle_supervisor supervisor;
    bool has_ticked;
    bool testing; /* test mode: the robot is in someone's hands, at any tilt */
    float test_duty[UNICYCLE_AXES];
    unicycle_sensing sensing;
    unicycle_battery battery;
    unicycle_balance balance;
    unicycle_settings settings;
    unicycle_motion motion;
    unicycle_stand_up_sequence stand_up;
    unicycle_wiring_monitor wiring_monitor;
    unicycle_tuning first_tuning; /* the config's */
};

static inline bool is_getting_up(const unicycle_controller *controller) {
    return controller->state.motion == UNICYCLE_MOTION_GETTING_UP;
}

#endif
