#include "scenario/orders.h"

#include "support/array.h"
#include "support/units.h"

#include <math.h>
#include <string.h>

#define MOVE_S 1.0
#define MAX_POSE_RAD 3.2 /* half a turn, however it is rounded */
#define MAX_PUSH_RADPS 100.0
enum {
    PRESS_US = 200000
};

static bool read_pair(const char *words, double most, double values[UNICYCLE_AXES],
                      unicycle_error *error) {
    return unicycle_option_numbers(words, values, UNICYCLE_AXES, error) &&
           (fmax(fabs(values[0]), fabs(values[1])) <= most ||
            unicycle_fail(error, "'%s' is not within -%g to %g", words, most, most));
}

static bool start(unicycle_scenario *scenario, const char *words, unicycle_error *error) {
    (void)words;
    if (!scenario->led) {
        return unicycle_fail(error, "the robot is armed, or has not started up");
    }
    unicycle_scenario_start_again(scenario);
    return true;
}

static bool set_switch(unicycle_scenario *scenario, const char *words, unicycle_error *error) {
    const int choice = unicycle_option_choice(words, "off|on", error);
    if (choice >= 0) {
        unicycle_scenario_interrupt(scenario);
        scenario->run_switch = choice == 1;
    }
    return choice >= 0;
}

static bool press(unicycle_scenario *scenario, const char *words, unicycle_error *error) {
    (void)words;
    (void)error;
    unicycle_scenario_interrupt(scenario);
    scenario->pressed_until_us = scenario->now_us + PRESS_US;
    return true;
}

static bool take(unicycle_scenario *scenario, const char *words, unicycle_grip grip,
                 unicycle_error *error) {
    double pose_rad[UNICYCLE_AXES];
    if (!read_pair(words, MAX_POSE_RAD, pose_rad, error)) {
        return false;
    }
    unicycle_scenario_interrupt(scenario);
    unicycle_world_hold(scenario->world, pose_rad[UNICYCLE_ROLL], pose_rad[UNICYCLE_PITCH],
                        grip == UNICYCLE_GRIP_LIFTING, MOVE_S);
    scenario->grip = grip;
    scenario->held_until_us = UINT64_MAX;
    return true;
}

static bool hold(unicycle_scenario *scenario, const char *words, unicycle_error *error) {
    return take(scenario, words, UNICYCLE_GRIP_HOLDING, error);
}

static bool lift(unicycle_scenario *scenario, const char *words, unicycle_error *error) {
    return take(scenario, words, UNICYCLE_GRIP_LIFTING, error);
}

static bool release(unicycle_scenario *scenario, const char *words, unicycle_error *error) {
    (void)words;
    (void)error;
    unicycle_scenario_interrupt(scenario);
    if (scenario->grip != UNICYCLE_GRIP_NONE) {
        unicycle_scenario_let_go(scenario);
    }
    return true;
}

static bool push(unicycle_scenario *scenario, const char *words, unicycle_error *error) {
    double rates_radps[UNICYCLE_AXES];
    if (!read_pair(words, MAX_PUSH_RADPS, rates_radps, error)) {
        return false;
    }
    if (scenario->grip != UNICYCLE_GRIP_NONE) {
        return unicycle_fail(error, "let go of the robot first");
    }
    unicycle_world_push(scenario->world, rates_radps[UNICYCLE_ROLL], rates_radps[UNICYCLE_PITCH]);
    return true;
}

static bool turn_wheel(unicycle_scenario *scenario, const char *words, unicycle_error *error) {
    const int wheel = unicycle_option_choice(words, "reaction|rolling", error);
    if (wheel < 0) {
        return false;
    }
    if (!scenario->led || scenario->grip == UNICYCLE_GRIP_NONE) {
        return unicycle_fail(error, "disarm the robot and hold it first");
    }
    if (wheel == UNICYCLE_ROLLING && scenario->grip != UNICYCLE_GRIP_LIFTING) {
        return unicycle_fail(error, "lift the robot first");
    }
    scenario->to_turn_rad[wheel] = UNICYCLE_RAD_PER_TURN;
    return true;
}

static bool start_fault(unicycle_scenario *scenario, const char *words, unicycle_error *error) {
    return unicycle_world_fault(scenario->world, words, error);
}

bool unicycle_order(unicycle_scenario *scenario, const char *line, unicycle_error *error) {
    static const struct {
        const char *name; /* ends in a space if it takes words */
        bool (*obey)(unicycle_scenario *scenario, const char *words, unicycle_error *error);
    } orders[] = {{"start", start}, {"switch ", set_switch}, {"press", press},
                  {"hold ", hold},  {"lift ", lift},         {"release", release},
                  {"push ", push},  {"turn ", turn_wheel},   {"fault ", start_fault}};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        const size_t length = strlen(orders[i].name);
        if (strncmp(line, orders[i].name, length) == 0 &&
            (orders[i].name[length - 1] == ' ' || line[length] == '\0')) {
            return orders[i].obey(scenario, line + length, error);
        }
    }
    return unicycle_fail(error, "the orders are start, switch on|off, press, hold ROLL,PITCH, lift "
                                "ROLL,PITCH, release, push ROLL,PITCH, turn WHEEL and fault NAME");
}
