#include "scenario/scenario.h"

#include "support/units.h"
#include "world/noise.h"

#include <math.h>

enum {
    RAISE_US = 500000,
    STEADY_US = 2000000,
    PRESS_US = 100000, /* the button is up for this long, then down for this long */
    BLINK_US = 300000, /* an LED that stays as it is for longer is not blinking */
    PATIENCE_US = UNICYCLE_ARMING_PATIENCE_S * 1000000
};
#define PERSON_STREAM 100 /* of the seed, beyond those of the world */
#define GRAB_S 0.3
#define WHEEL_BY_HAND_RADPS 6.0
#define HELD_LEAN_RAD 0.1
/* No hand lets go perfectly. One that did would leave a robot without a gain standing for ever. */
#define RELEASE_RADPS 0.001

static void enter(unicycle_scenario *scenario, unicycle_phase phase) {
    scenario->phase = phase;
    scenario->phase_start_us = scenario->now_us;
    if (phase != UNICYCLE_PHASE_WAITING) {
        scenario->run_switch = phase != UNICYCLE_PHASE_RAISING;
    }
    scenario->button = false;
}

/* A person who takes orders waits for the next, and does not go on to `phase`. */
static void wait_or_enter(unicycle_scenario *scenario, unicycle_phase phase) {
    enter(scenario, scenario->plan->takes_orders ? UNICYCLE_PHASE_WAITING : phase);
}

void unicycle_scenario_start_again(unicycle_scenario *scenario) {
    enter(scenario, UNICYCLE_PHASE_RAISING);
}

void unicycle_scenario_interrupt(unicycle_scenario *scenario) {
    if (scenario->phase < UNICYCLE_PHASE_FREE) {
        enter(scenario, UNICYCLE_PHASE_WAITING);
    }
}

static uint64_t time_in_phase_us(const unicycle_scenario *scenario) {
    return scenario->now_us - scenario->phase_start_us;
}

/* Turns the robot to a lean, as nearly as this person can. */
static void hold_at(unicycle_scenario *scenario, const double lean_rad[UNICYCLE_AXES],
                    double duration_s) {
    const double error_rad = unicycle_world_robot(scenario->world)->release_error_rad;
    const normal_pair miss = noise_normal_pair(&scenario->random);
    unicycle_world_hold(scenario->world, lean_rad[UNICYCLE_ROLL] + error_rad * miss.first,
                        lean_rad[UNICYCLE_PITCH] + error_rad * miss.second, false, duration_s);
    scenario->grip = UNICYCLE_GRIP_HOLDING;
}

void unicycle_scenario_let_go(unicycle_scenario *scenario) {
    const double error_radps = unicycle_world_robot(scenario->world)->release_error_radps;
    const normal_pair miss = noise_normal_pair(&scenario->random);
    scenario->grip = UNICYCLE_GRIP_NONE;
    scenario->held_until_us = 0;
    unicycle_world_release(scenario->world);
    unicycle_world_push(scenario->world, RELEASE_RADPS + error_radps * miss.first,
                        RELEASE_RADPS + error_radps * miss.second);
}

static void lay_down(unicycle_scenario *scenario) {
    static const double sides[][UNICYCLE_AXES] = {[UNICYCLE_LYING_LEFT] = {-1.0, 0.0},
                                                  [UNICYCLE_LYING_RIGHT] = {1.0, 0.0},
                                                  [UNICYCLE_LYING_FRONT] = {0.0, 1.0},
                                                  [UNICYCLE_LYING_BACK] = {0.0, -1.0}};
    const double *side = sides[scenario->plan->lying];
    const double *rest_rad = unicycle_world_robot(scenario->world)->rest_rad;
    unicycle_world_hold(scenario->world, side[UNICYCLE_ROLL] * rest_rad[UNICYCLE_ROLL],
                        side[UNICYCLE_PITCH] * rest_rad[UNICYCLE_PITCH], false, 0.0);
    unicycle_world_release(scenario->world);
    scenario->hand_phase = UNICYCLE_PHASE_STEADY;
}

void unicycle_scenario_start(unicycle_scenario *scenario, const unicycle_plan *plan,
                             unicycle_world *world) {
    *scenario = (unicycle_scenario){
        .plan = plan, .world = world, .random = noise_stream(plan->seed, PERSON_STREAM)};
    if (plan->lying == UNICYCLE_NOT_LYING) {
        hold_at(scenario, plan->lean_rad, 0.0);
    } else {
        lay_down(scenario);
    }
    wait_or_enter(scenario, UNICYCLE_PHASE_STEADY);
}

static bool is_falling(const unicycle_scenario *scenario) {
    const double tilt_rad = unicycle_tilt_rad(unicycle_world_truth(scenario->world));
    return scenario->held_until_us == 0 &&
           tilt_rad > 0.5 * unicycle_world_robot(scenario->world)->safety_angle_rad;
}

static void count_fall(unicycle_scenario *scenario) {
    scenario->score.falls++;
    scenario->score.last_fall_s = scenario->time_s;
}

static unicycle_news end_episode(unicycle_scenario *scenario) {
    unicycle_score *score = &scenario->score;
    const bool fell = is_falling(scenario) && !scenario->on_floor;
    if (fell) {
        count_fall(scenario);
    } else {
        score->other_disarms++;
    }
    score->last_disarm_s = scenario->time_s;
    scenario->held_until_us = 0;
    /* The next episode starts a tick later, so that no two ticks share a time. */
    scenario->free_us += unicycle_microseconds(unicycle_world_robot(scenario->world)->period_s);
    wait_or_enter(scenario, UNICYCLE_PHASE_RAISING);
    return fell ? UNICYCLE_NEWS_FELL : UNICYCLE_NEWS_DISARMED;
}

/* Ends the run instead if the time is up. */
static bool record_tick(unicycle_scenario *scenario, const unicycle_outputs *outputs) {
    const uint64_t planned_us = unicycle_microseconds(scenario->plan->seconds);
    if (scenario->free_us > 0 && scenario->free_us >= planned_us) {
        enter(scenario, UNICYCLE_PHASE_FINISHED);
        return false;
    }
    scenario->on_record = true;
    scenario->time_s = (double)scenario->free_us / 1e6;
    scenario->late = 2 * scenario->free_us >= planned_us;
    unicycle_score_tick(&scenario->score, scenario->world, outputs->duty, scenario->late);
    return true;
}

/* The person keeps away from a robot that is getting up, until its LED stops blinking. */
static unicycle_news watch_getting_up(unicycle_scenario *scenario) {
    if (scenario->now_us - scenario->led_changed_us <= BLINK_US) {
        return UNICYCLE_NEWS_NONE;
    }
    if (scenario->led || unicycle_world_truth(scenario->world)->on_its_side) {
        return end_episode(scenario);
    }
    scenario->on_floor = false;
    scenario->score.stand_ups++;
    scenario->score.last_stand_up_s = scenario->time_s - BLINK_US / 1e6;
    return UNICYCLE_NEWS_GOT_UP;
}

static unicycle_news watch_free(unicycle_scenario *scenario, const unicycle_outputs *outputs) {
    if (!record_tick(scenario, outputs)) {
        return UNICYCLE_NEWS_NONE;
    }
    if (scenario->on_floor) {
        return watch_getting_up(scenario);
    }
    const bool down = outputs->led || unicycle_world_truth(scenario->world)->on_its_side;
    if (down && is_falling(scenario) &&
        unicycle_world_robot(scenario->world)->stand_up == UNICYCLE_STAND_UP_AUTOMATIC) {
        count_fall(scenario);
        scenario->on_floor = true;
        scenario->led_changed_us = scenario->now_us;
        return UNICYCLE_NEWS_WENT_DOWN;
    }
    return down ? end_episode(scenario) : UNICYCLE_NEWS_NONE;
}

static unicycle_news begin_episode(unicycle_scenario *scenario, const unicycle_outputs *outputs) {
    scenario->led_was_lit = false;
    scenario->on_floor = unicycle_world_truth(scenario->world)->on_its_side;
    enter(scenario, UNICYCLE_PHASE_FREE);
    return record_tick(scenario, outputs) ? UNICYCLE_NEWS_ARMED : UNICYCLE_NEWS_NONE;
}

/* Lets go of a robot that arms on the floor. One that is lifted is having its wheels tested. */
static unicycle_news watch_waiting(unicycle_scenario *scenario, const unicycle_outputs *outputs) {
    if (scenario->button && scenario->led_was_lit && !outputs->led &&
        scenario->grip != UNICYCLE_GRIP_LIFTING) {
        return begin_episode(scenario, outputs);
    }
    scenario->button = scenario->now_us < scenario->pressed_until_us;
    return UNICYCLE_NEWS_NONE;
}

static void turn_wheels(unicycle_scenario *scenario, uint64_t elapsed_us) {
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        const double step_rad =
            fmin(scenario->to_turn_rad[wheel], WHEEL_BY_HAND_RADPS * (double)elapsed_us / 1e6);
        if (step_rad > 0.0) {
            unicycle_world_turn_wheel(scenario->world, wheel, step_rad);
            scenario->to_turn_rad[wheel] -= step_rad;
        }
    }
}

static unicycle_news watch_arming(unicycle_scenario *scenario, const unicycle_outputs *outputs) {
    if (scenario->led_was_lit && !outputs->led) {
        return begin_episode(scenario, outputs);
    }
    if (time_in_phase_us(scenario) >= PATIENCE_US) {
        wait_or_enter(scenario, UNICYCLE_PHASE_GAVE_UP);
    } else {
        scenario->button = time_in_phase_us(scenario) / PRESS_US % 2 == 1;
    }
    return UNICYCLE_NEWS_NONE;
}

unicycle_news unicycle_scenario_watch(unicycle_scenario *scenario, uint64_t now_us,
                                      const unicycle_outputs *outputs) {
    const uint64_t elapsed_us = now_us - scenario->now_us;
    scenario->now_us = now_us;
    scenario->on_record = false;
    scenario->led_was_lit = scenario->led_was_lit || outputs->led;
    scenario->led_changed_us = outputs->led == scenario->led ? scenario->led_changed_us : now_us;
    scenario->led = outputs->led;
    switch (scenario->phase) {
    case UNICYCLE_PHASE_WAITING:
        turn_wheels(scenario, elapsed_us);
        return watch_waiting(scenario, outputs);
    case UNICYCLE_PHASE_RAISING:
        if (time_in_phase_us(scenario) >= RAISE_US) {
            enter(scenario, UNICYCLE_PHASE_STEADY);
        }
        break;
    case UNICYCLE_PHASE_STEADY:
        if (time_in_phase_us(scenario) >= STEADY_US) {
            enter(scenario, UNICYCLE_PHASE_ARMING);
        }
        break;
    case UNICYCLE_PHASE_ARMING:
        return watch_arming(scenario, outputs);
    case UNICYCLE_PHASE_FREE:
        scenario->free_us += elapsed_us;
        return watch_free(scenario, outputs);
    case UNICYCLE_PHASE_FINISHED:
    case UNICYCLE_PHASE_GAVE_UP:
        break;
    }
    return UNICYCLE_NEWS_NONE;
}

/* A phase's move is made once, in the tick that starts it. */
static void move_hand(unicycle_scenario *scenario) {
    if (scenario->held_until_us != 0 && scenario->now_us >= scenario->held_until_us) {
        scenario->held_until_us = 0;
        unicycle_world_release(scenario->world);
    }
    if (scenario->hand_phase == scenario->phase) {
        return;
    }
    scenario->hand_phase = scenario->phase;
    if (scenario->phase == UNICYCLE_PHASE_RAISING) {
        hold_at(scenario, (const double[]){0.0, 0.0}, RAISE_US / 1e6);
    } else if (scenario->phase == UNICYCLE_PHASE_STEADY) {
        unicycle_world_stop_wheels(scenario->world);
        unicycle_world_carry_back(scenario->world);
    } else if (scenario->phase == UNICYCLE_PHASE_FREE && !scenario->on_floor) {
        unicycle_scenario_let_go(scenario);
    }
}

static void grab(unicycle_scenario *scenario, const unicycle_event *event) {
    const bool lifted = event->kind == UNICYCLE_EVENT_LIFT;
    const double lean_rad = lifted ? 0.0 : HELD_LEAN_RAD;
    unicycle_world_hold(scenario->world, lean_rad, lean_rad, lifted, GRAB_S);
    scenario->held_until_us = scenario->now_us + unicycle_microseconds(event->values[0]);
}

static void carry_out(unicycle_scenario *scenario, const unicycle_event *event) {
    unicycle_error ruled_out; /* by unicycle_plan_check() */
    switch (event->kind) {
    case UNICYCLE_EVENT_PUSH:
        unicycle_world_push(scenario->world, event->values[UNICYCLE_ROLL],
                            event->values[UNICYCLE_PITCH]);
        break;
    case UNICYCLE_EVENT_HOLD:
    case UNICYCLE_EVENT_LIFT:
        grab(scenario, event);
        break;
    case UNICYCLE_EVENT_STALL:
        scenario->stall_until_us = scenario->now_us + unicycle_microseconds(event->values[0] / 1e3);
        break;
    case UNICYCLE_EVENT_FAULT:
        unicycle_world_fault(scenario->world, event->text, &ruled_out);
        break;
    default:
        break;
    }
}

/* With orders a fault need not wait for the robot to stand, as it may be meant for the self-test.
 */
static bool is_due(const unicycle_scenario *scenario, const unicycle_event *event) {
    return unicycle_microseconds(event->time_s) <= scenario->free_us &&
           (scenario->phase == UNICYCLE_PHASE_FREE ||
            (scenario->phase == UNICYCLE_PHASE_WAITING && event->kind == UNICYCLE_EVENT_FAULT));
}

const unicycle_event *unicycle_scenario_act(unicycle_scenario *scenario) {
    move_hand(scenario);
    const unicycle_plan *plan = scenario->plan;
    if (scenario->next_event == plan->event_count ||
        !is_due(scenario, &plan->events[scenario->next_event])) {
        return NULL;
    }
    const unicycle_event *event = &plan->events[scenario->next_event++];
    carry_out(scenario, event);
    return event;
}

bool unicycle_scenario_over(const unicycle_scenario *scenario) {
    return scenario->phase == UNICYCLE_PHASE_FINISHED || scenario->phase == UNICYCLE_PHASE_GAVE_UP;
}

double unicycle_scenario_seconds(const unicycle_scenario *scenario) {
    return fmin((double)scenario->free_us / 1e6, scenario->plan->seconds);
}

bool unicycle_scenario_never_armed(const unicycle_scenario *scenario) {
    return scenario->phase == UNICYCLE_PHASE_GAVE_UP && scenario->score.tilt.ticks == 0;
}
