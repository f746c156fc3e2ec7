/* The person beside a simulated robot, who holds it, arms it, lets go, pushes it and picks it up.
 *
 * The person sees the world and the LED, and works the run switch and the button, so any firmware
 * can be run. After each tick of the controller, with the world advanced to that tick:
 *
 *     unicycle_scenario_watch(&scenario, now_us, &outputs);
 *     if (scenario.on_record) { ...log the tick at scenario.time_s... }
 *     while ((event = unicycle_scenario_act(&scenario))) { ...pass a command on... }
 *
 * Run no tick before `stall_until_us`, and stop once unicycle_scenario_over().
 */
#ifndef UNICYCLE_SCENARIO_SCENARIO_H
#define UNICYCLE_SCENARIO_SCENARIO_H

#include "scenario/plan.h"
#include "scenario/score.h"

typedef enum unicycle_phase {
    UNICYCLE_PHASE_RAISING,  /* standing the robot up */
    UNICYCLE_PHASE_STEADY,   /* holding it still */
    UNICYCLE_PHASE_ARMING,   /* pressing the button, again and again */
    UNICYCLE_PHASE_FREE,     /* the robot is armed, and the plan's clock runs */
    UNICYCLE_PHASE_FINISHED, /* the planned time is up */
    UNICYCLE_PHASE_GAVE_UP,  /* the robot would not arm */
    UNICYCLE_PHASE_WAITING   /* for orders, where the person would otherwise start again */
} unicycle_phase;

typedef enum unicycle_grip {
    UNICYCLE_GRIP_NONE,
    UNICYCLE_GRIP_HOLDING, /* with its wheel on the floor */
    UNICYCLE_GRIP_LIFTING
} unicycle_grip;

/* What the person saw in one tick. */
typedef enum unicycle_news {
    UNICYCLE_NEWS_NONE,
    UNICYCLE_NEWS_ARMED,
    UNICYCLE_NEWS_FELL,      /* it disarmed beyond half the safety angle, or hit the floor */
    UNICYCLE_NEWS_DISARMED,  /* it disarmed nearer upright, in the hand, or while getting up */
    UNICYCLE_NEWS_WENT_DOWN, /* it fell, and is left to get up by itself */
    UNICYCLE_NEWS_GOT_UP
} unicycle_news;

#define UNICYCLE_ARMING_PATIENCE_S 10

typedef struct unicycle_scenario {
    /* For the port to obey. */
    bool run_switch;
    bool button;
    uint64_t stall_until_us;

    /* For the caller to read. */
    unicycle_phase phase;
    bool on_record; /* this tick was free-standing, or the one that disarmed */
    double time_s;  /* free-standing time of the latest such tick */
    bool late;      /* it is in the second half of the planned time */
    unicycle_score score;

    const unicycle_plan *plan;
    unicycle_world *world;
    uint64_t random;
    uint64_t now_us;
    uint64_t phase_start_us;
    uint64_t free_us;
    uint64_t held_until_us;    /* of a hold or lift fault; 0 without one */
    unicycle_phase hand_phase; /* the phase that the hand last moved for */
    size_t next_event;
    uint64_t led_changed_us;
    bool on_floor;    /* the robot has fallen, or was laid down, and has not stood since */
    bool led_was_lit; /* a board that has not booted is dark too */

    /* For orders. */
    bool led;
    unicycle_grip grip;
    uint64_t pressed_until_us;
    double to_turn_rad[UNICYCLE_AXES]; /* what the hand has yet to turn each wheel by */
} unicycle_scenario;

/* Takes hold of a new world's robot. The plan has passed unicycle_plan_check(), and both stay in
 * use. */
void unicycle_scenario_start(unicycle_scenario *scenario, const unicycle_plan *plan,
                             unicycle_world *world);

/* Looks at the robot, keeps the time and the score, and sets the switches. Leaves the world's truth
 * as it is. Of the outputs it reads the LED and, for the score, the duties. */
unicycle_news unicycle_scenario_watch(unicycle_scenario *scenario, uint64_t now_us,
                                      const unicycle_outputs *outputs);

/* Moves the hand, carries out one event that is due and returns it. Call it until it gives null. */
const unicycle_event *unicycle_scenario_act(unicycle_scenario *scenario);

/* For orders.c. To start again is to stand the robot up and arm it, and to interrupt is to leave
 * off doing so. */
void unicycle_scenario_start_again(unicycle_scenario *scenario);
void unicycle_scenario_interrupt(unicycle_scenario *scenario);
void unicycle_scenario_let_go(unicycle_scenario *scenario);

bool unicycle_scenario_over(const unicycle_scenario *scenario);

/* The person gave up without the robot arming once. */
bool unicycle_scenario_never_armed(const unicycle_scenario *scenario);

/* The free-standing time so far. */
double unicycle_scenario_seconds(const unicycle_scenario *scenario);

#endif
