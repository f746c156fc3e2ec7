#include "scenario/plan.h"

#include "support/array.h"
#include "support/number.h"

#include <math.h>
#include <string.h>

#define MAX_SECONDS 1e6
#define MAX_PUSH_RADPS 100.0
#define MAX_COMMAND 1e6
enum {
    MAX_CONSOLE_LINE = 200
};

/* The faults that the scenario makes itself. */
static const struct own_fault {
    const char *name;
    unicycle_event_kind kind;
    double usual;
    double most;
} own_faults[] = {
    {"hold", UNICYCLE_EVENT_HOLD, 5.0, 3600.0},
    {"lift", UNICYCLE_EVENT_LIFT, 5.0, 3600.0},
    {"stall", UNICYCLE_EVENT_STALL, 30.0, 10000.0},
};

unicycle_plan unicycle_plan_default(void) {
    return (unicycle_plan){.seconds = 30.0, .seed = 1, .physics = UNICYCLE_PHYSICS_BUILTIN};
}

bool unicycle_plan_add(unicycle_plan *plan, unicycle_event event, unicycle_error *error) {
    if (plan->event_count == UNICYCLE_MAX_EVENTS) {
        return unicycle_fail(error, "a run takes at most %d timed events", UNICYCLE_MAX_EVENTS);
    }
    size_t place = plan->event_count++;
    for (; place > 0 && plan->events[place - 1].time_s > event.time_s; place--) {
        plan->events[place] = plan->events[place - 1];
    }
    plan->events[place] = event;
    return true;
}

/* An IMU whose counts never flicker is a frozen one to any careful controller, so even a robot file
 * without noise gets one count of it. */
unicycle_world *unicycle_plan_world(const unicycle_plan *plan, const unicycle_robot *robot,
                                    unicycle_error *error) {
    unicycle_robot live = *robot;
    for (size_t i = 0; i < live.imu_count; i++) {
        unicycle_robot_imu *imu = &live.imus[i];
        imu->accel_noise_mps2 = fmax(imu->accel_noise_mps2, imu->accel_range_mps2 / INT16_MAX);
    }
    return unicycle_world_create(&live, plan->physics, plan->seed, error);
}

bool unicycle_plan_check(const unicycle_plan *plan, const unicycle_robot *robot,
                         unicycle_error *error) {
    if (plan->lying != UNICYCLE_NOT_LYING && robot->rest_rad[UNICYCLE_ROLL] == 0.0) {
        return unicycle_fail(error,
                             "--lying: the robot file has no rest_roll_deg and rest_pitch_deg");
    }
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        if (fabs(plan->lean_rad[axis]) >= robot->safety_angle_rad) {
            return unicycle_fail(error, "--lean: %g rad is not within the safety angle of %g rad",
                                 plan->lean_rad[axis], robot->safety_angle_rad);
        }
    }
    for (size_t i = 0; i < plan->event_count; i++) {
        const unicycle_event *event = &plan->events[i];
        unicycle_error cause;
        if (event->kind == UNICYCLE_EVENT_FAULT &&
            !unicycle_world_check_fault(robot, event->text, &cause)) {
            return unicycle_fail(error, "--fault: %s (any run also takes hold, lift and stall)",
                                 cause.text);
        }
    }
    return true;
}

static bool set_seconds(void *field, const char *text, unicycle_error *error) {
    unicycle_plan *plan = field;
    double *seconds = &plan->seconds;
    plan->has_seconds = true;
    return unicycle_option_numbers(text, seconds, 1, error) &&
           ((*seconds > 0.0 && *seconds <= MAX_SECONDS) ||
            unicycle_fail(error, "%s is not above 0 and at most %.0f", text, MAX_SECONDS));
}

static bool set_seed(void *field, const char *text, unicycle_error *error) {
    return unicycle_option_integer(text, 0, UINT32_MAX, field, error);
}

static bool set_physics(void *field, const char *text, unicycle_error *error) {
    const int choice = unicycle_option_choice(text, "builtin|mujoco", error);
    *(unicycle_physics_kind *)field =
        choice == 1 ? UNICYCLE_PHYSICS_MUJOCO : UNICYCLE_PHYSICS_BUILTIN;
    return choice >= 0;
}

/* Nobody knows beforehand how long they will play, so the default time gives way. */
static bool set_person(void *field, const char *text, unicycle_error *error) {
    unicycle_plan *plan = field;
    const int choice = unicycle_option_choice(text, "auto|link", error);
    plan->takes_orders = choice == 1;
    if (plan->takes_orders && !plan->has_seconds) {
        plan->seconds = MAX_SECONDS;
    }
    return choice >= 0;
}

static bool set_lean(void *field, const char *text, unicycle_error *error) {
    return unicycle_option_numbers(text, field, UNICYCLE_AXES, error);
}

static bool set_lying(void *field, const char *text, unicycle_error *error) {
    const int choice = unicycle_option_choice(text, "left|right|front|back", error);
    *(unicycle_lying *)field = (unicycle_lying)(UNICYCLE_LYING_LEFT + choice);
    return choice >= 0;
}

/* Splits "T:REST" into the event's time and text. */
static bool read_time(const char *text, unicycle_event *event, unicycle_error *error) {
    const size_t length = strcspn(text, ":");
    event->text = text[length] == ':' ? text + length + 1 : "";
    if (!unicycle_parse_decimal(text, length, '.', &event->time_s) || event->text[0] == '\0') {
        return unicycle_fail(error, "'%s' is not a time, a colon and a value", text);
    }
    return (event->time_s >= 0.0 && event->time_s <= MAX_SECONDS) ||
           unicycle_fail(error, "the time in '%s' is not from 0 to %.0f s", text, MAX_SECONDS);
}

static bool add_with_numbers(unicycle_plan *plan, unicycle_event_kind kind, const char *text,
                             unicycle_error *error) {
    const bool push = kind == UNICYCLE_EVENT_PUSH;
    const double most = push ? MAX_PUSH_RADPS : MAX_COMMAND;
    const size_t count = push || kind == UNICYCLE_EVENT_DRIVE ? 2 : 1;
    unicycle_event event = {.kind = kind};
    if (!read_time(text, &event, error) ||
        !unicycle_option_numbers(event.text, event.values, count, error)) {
        return false;
    }
    if (fabs(event.values[0]) > most || fabs(event.values[1]) > most) {
        return unicycle_fail(error, "'%s' is not within -%.0f to %.0f", event.text, most, most);
    }
    return unicycle_plan_add(plan, event, error);
}

static bool add_push(void *plan, const char *text, unicycle_error *error) {
    return add_with_numbers(plan, UNICYCLE_EVENT_PUSH, text, error);
}

static bool add_goto(void *plan, const char *text, unicycle_error *error) {
    return add_with_numbers(plan, UNICYCLE_EVENT_GOTO, text, error);
}

static bool add_speed(void *plan, const char *text, unicycle_error *error) {
    return add_with_numbers(plan, UNICYCLE_EVENT_SPEED, text, error);
}

static bool add_turn(void *plan, const char *text, unicycle_error *error) {
    return add_with_numbers(plan, UNICYCLE_EVENT_TURN, text, error);
}

static bool add_drive(void *plan, const char *text, unicycle_error *error) {
    return add_with_numbers(plan, UNICYCLE_EVENT_DRIVE, text, error);
}

static bool read_own_fault(const struct own_fault *fault, unicycle_event *event,
                           unicycle_error *error) {
    const char *equals = strchr(event->text, '=');
    event->kind = fault->kind;
    event->values[0] = fault->usual;
    if (equals && !unicycle_option_numbers(equals + 1, event->values, 1, error)) {
        return false;
    }
    return (event->values[0] > 0.0 && event->values[0] <= fault->most) ||
           unicycle_fail(error, "%s takes a value above 0 and at most %.0f", fault->name,
                         fault->most);
}

static bool add_fault(void *plan, const char *text, unicycle_error *error) {
    unicycle_event event = {.kind = UNICYCLE_EVENT_FAULT};
    if (!read_time(text, &event, error)) {
        return false;
    }
    const size_t length = strcspn(event.text, "=");
    for (size_t i = 0; i < COUNT_OF(own_faults); i++) {
        const struct own_fault *fault = &own_faults[i];
        if (strlen(fault->name) == length && strncmp(fault->name, event.text, length) == 0 &&
            !read_own_fault(fault, &event, error)) {
            return false;
        }
    }
    return unicycle_plan_add(plan, event, error);
}

static bool add_console_line(void *plan, const char *text, unicycle_error *error) {
    unicycle_event event = {.kind = UNICYCLE_EVENT_CONSOLE};
    if (!read_time(text, &event, error)) {
        return false;
    }
    if (strlen(event.text) > MAX_CONSOLE_LINE) {
        return unicycle_fail(error, "a line has at most %d characters", MAX_CONSOLE_LINE);
    }
    return unicycle_plan_add(plan, event, error);
}

const unicycle_option unicycle_plan_options[] = {
    {"seconds", set_seconds, 0},
    {"seed", set_seed, offsetof(unicycle_plan, seed)},
    {"physics", set_physics, offsetof(unicycle_plan, physics)},
    {"lean", set_lean, offsetof(unicycle_plan, lean_rad)},
    {"lying", set_lying, offsetof(unicycle_plan, lying)},
    {"push", add_push, 0},
    {"fault", add_fault, 0},
    {"person", set_person, 0},
    {0},
};

const unicycle_option unicycle_plan_command_options[] = {
    {"goto", add_goto, 0},   {"speed", add_speed, 0},          {"turn", add_turn, 0},
    {"drive", add_drive, 0}, {"console", add_console_line, 0}, {0},
};

const unicycle_option unicycle_plan_console_options[] = {
    {"console", add_console_line, 0},
    {0},
};
