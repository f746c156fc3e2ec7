/* What is to happen in a simulated run, and the options that say so. */
#ifndef UNICYCLE_SCENARIO_PLAN_H
#define UNICYCLE_SCENARIO_PLAN_H

#include "support/options.h"
#include "world/world.h"

#define UNICYCLE_MAX_EVENTS 256

typedef enum unicycle_event_kind {
    UNICYCLE_EVENT_PUSH,  /* values: roll and pitch rate, rad/s */
    UNICYCLE_EVENT_HOLD,  /* values[0]: seconds */
    UNICYCLE_EVENT_LIFT,  /* values[0]: seconds */
    UNICYCLE_EVENT_STALL, /* values[0]: milliseconds */
    UNICYCLE_EVENT_FAULT, /* text: a fault of the world */
    /* The rest are commands for the controller, which the scenario only passes on. */
    UNICYCLE_EVENT_GOTO,   /* values[0]: metres */
    UNICYCLE_EVENT_SPEED,  /* values[0]: m/s */
    UNICYCLE_EVENT_TURN,   /* values[0]: degrees */
    UNICYCLE_EVENT_DRIVE,  /* values: m/s and degrees a second */
    UNICYCLE_EVENT_CONSOLE /* text: a line, without its end */
} unicycle_event_kind;

typedef struct unicycle_event {
    double time_s; /* free-standing time */
    unicycle_event_kind kind;
    double values[2];
    const char *text; /* what followed "T:" in the option; not copied */
} unicycle_event;

/* The side on which the robot starts. */
typedef enum unicycle_lying {
    UNICYCLE_NOT_LYING,
    UNICYCLE_LYING_LEFT,
    UNICYCLE_LYING_RIGHT,
    UNICYCLE_LYING_FRONT,
    UNICYCLE_LYING_BACK
} unicycle_lying;

typedef struct unicycle_plan {
    double seconds; /* of free-standing time */
    uint32_t seed;
    unicycle_physics_kind physics;
    double lean_rad[UNICYCLE_AXES]; /* at the first release */
    size_t event_count;
    unicycle_event events[UNICYCLE_MAX_EVENTS]; /* in order of time, then of being added */
    bool takes_orders; /* the person does only what the link's client says */
    bool has_seconds;  /* an option gave them */
    unicycle_lying lying;
} unicycle_plan;

/* 30 s from upright, with seed 1, the built-in physics and no events. */
unicycle_plan unicycle_plan_default(void);

bool unicycle_plan_add(unicycle_plan *plan, unicycle_event event, unicycle_error *error);

/* Refuses a lean or a fault that does not fit this robot. A failure is bad usage. */
bool unicycle_plan_check(const unicycle_plan *plan, const unicycle_robot *robot,
                         unicycle_error *error);

/* The world that the plan runs in. Null on failure. */
unicycle_world *unicycle_plan_world(const unicycle_plan *plan, const unicycle_robot *robot,
                                    unicycle_error *error);

/* Groups of options, each with a unicycle_plan as its target, and their help texts. The commands
 * include the console, which is all that a program without the controller at hand can offer. */
extern const unicycle_option unicycle_plan_options[];
extern const unicycle_option unicycle_plan_command_options[];
extern const unicycle_option unicycle_plan_console_options[];

#define UNICYCLE_PLAN_USAGE                                                                        \
    "  --seconds S               free-standing time to run (30)\n"                                 \
    "  --seed N                  of all noise (1)\n"                                               \
    "  --physics builtin|mujoco  the engine (builtin)\n"                                           \
    "  --lean ROLL,PITCH         the lean at which the robot is let go, in rad (0,0)\n"            \
    "  --lying SIDE              start on the floor: left, right, front or back\n"                 \
    "  --push T:ROLL,PITCH       at T seconds, add to the body's rates, in rad/s\n"                \
    "  --fault T:NAME[=VALUE]    at T seconds, start a fault; a wrong name lists them\n"           \
    "  --person auto|link        arm the robot again and again, or take orders over --listen\n"

#define UNICYCLE_PLAN_CONSOLE_USAGE                                                                \
    "  --console T:LINE          type a line on the console, and print the reply\n"

#define UNICYCLE_PLAN_COMMAND_USAGE                                                                \
    "  --goto T:METRES           drive to this distance from the place of arming\n"                \
    "  --speed T:MPS             drive at this speed\n"                                            \
    "  --drive T:MPS,DEGPS       drive at this speed and yaw rate; 0 holds the heading\n"          \
    "  --turn T:DEGREES          turn by this angle, positive to the "                             \
    "left\n" UNICYCLE_PLAN_CONSOLE_USAGE

#endif
