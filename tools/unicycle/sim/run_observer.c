#include "sim/run_observer.h"

#include "run/sim_log.h"
#include "scenario/summary.h"
#include "support/units.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

/* A robot that still stands this long after a push has taken it. */
#define PUSH_TAKEN_S 1.5

static const unicycle_scenario *scenario_of(const run_observer *observer) {
    return &observer->simulation->rig.scenario;
}

__attribute__((format(printf, 2, 3))) static void tell(run_observer *observer, const char *format,
                                                       ...) {
    if (observer->request->run.json) {
        return;
    }
    progress_clear(&observer->bar);
    printf("%7.2f s  ", scenario_of(observer)->time_s);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}

static void warn(run_observer *observer, const char *what, const char *why) {
    progress_clear(&observer->bar);
    fprintf(stderr, "warning: at %.2f s, %s: %s\n", scenario_of(observer)->time_s, what, why);
}

static void follow_disarm(run_observer *observer, unicycle_news news) {
    const unicycle_disarm_reason reason = observer->state.disarm_reason;
    observer->riding_out_push = false;
    if (news == UNICYCLE_NEWS_FELL) {
        tell(observer, "fell%s (fall %u)",
             scenario_of(observer)->plan->takes_orders ? "" : ", and is stood up again",
             scenario_of(observer)->score.falls);
    }
    /* A fall that the controller blames on the wiring is told twice. */
    if (news != UNICYCLE_NEWS_FELL || reason >= UNICYCLE_DISARM_REACTION_ENCODER_DEAD) {
        observer->disarms[reason]++;
        tell(observer, "disarmed: %s", unicycle_disarm_message(reason));
    }
}

static void follow_probing(run_observer *observer) {
    const bool before = observer->probing.probing;
    probing_note(&observer->probing, scenario_of(observer), UNICYCLE_NEWS_NONE, &observer->state);
    const bool probing = observer->probing.probing;
    if (probing && !before) {
        observer->probing_faded_s = NAN;
        tell(observer, "probing, to learn how the robot moves");
    } else if (!probing && before) {
        observer->probing_faded_s = scenario_of(observer)->time_s;
        tell(observer, "probing has faded, after %lu policy updates",
             (unsigned long)observer->state.progress.policy_updates);
    }
}

static void follow_push(run_observer *observer) {
    const unicycle_scenario *scenario = scenario_of(observer);
    if (!observer->riding_out_push) {
        return;
    }
    observer->push_tilt_rad =
        fmax(observer->push_tilt_rad, unicycle_tilt_rad(&scenario->score.last));
    if (scenario->time_s >= observer->push_s + PUSH_TAKEN_S) {
        observer->riding_out_push = false;
        tell(observer, "took the push, leaning at most %.1f degrees",
             observer->push_tilt_rad / UNICYCLE_RAD_PER_DEG);
    }
}

static void follow_motion(run_observer *observer, unicycle_motion_status before) {
    const unicycle_motion_status now = observer->state.motion;
    if (now != before && now == UNICYCLE_MOTION_CANNOT_TURN) {
        warn(observer, "a turn was given up", "the robot cannot make it");
    } else if (now != before && now == UNICYCLE_MOTION_BLOCKED) {
        tell(observer, "is blocked, and waits");
    } else if (now != before && now == UNICYCLE_MOTION_HOLDING) {
        tell(observer, before == UNICYCLE_MOTION_TURNING ? "has turned" : "holds its place");
    }
}

static void write_row(const run_observer *observer) {
    const unicycle_simulation *simulation = observer->simulation;
    const unicycle_rig *rig = &simulation->rig;
    /* The log's duties are about the wheels' own axes, whichever way the motors are wired. */
    unicycle_outputs outputs = rig->outputs;
    memcpy(outputs.duty, observer->state.duty, sizeof outputs.duty);
    sim_log_tick tick = {.scenario = &rig->scenario,
                         .inputs = &rig->inputs,
                         .outputs = &outputs,
                         .state = &observer->state,
                         .policy = &unicycle_controller_settings(simulation->controller)->policy};
    tick.has_battery = unicycle_world_robot(rig->world)->battery_v > 0.0;
    unicycle_controller_covariance(simulation->controller, tick.covariance);
    sim_log_row(observer->log, unicycle_world_robot(rig->world)->imu_count, &tick);
}

static void follow_tick(void *context, unicycle_news news) {
    run_observer *observer = context;
    const unicycle_scenario *scenario = scenario_of(observer);
    const unicycle_state *state = unicycle_controller_state(observer->simulation->controller);
    if (scenario->phase == UNICYCLE_PHASE_ARMING) {
        observer->blockers = state->blockers;
    }
    if (!scenario->on_record) {
        return;
    }
    const unicycle_motion_status motion = observer->state.motion;
    observer->state = *state;
    if (observer->log) {
        write_row(observer);
    }
    if (news == UNICYCLE_NEWS_FELL || news == UNICYCLE_NEWS_DISARMED) {
        follow_disarm(observer, news);
    } else if (news == UNICYCLE_NEWS_WENT_DOWN) {
        observer->riding_out_push = false;
        tell(observer, "fell, and is left to get up (fall %u)", scenario->score.falls);
    } else if (news == UNICYCLE_NEWS_GOT_UP) {
        tell(observer, "has got up");
    } else if (news == UNICYCLE_NEWS_NONE && state->armed && !scenario->on_floor) {
        follow_probing(observer);
        follow_push(observer);
        follow_motion(observer, motion);
    }
    progress_update(&observer->bar, scenario->time_s / scenario->plan->seconds);
}

static void check_command(run_observer *observer, unicycle_status status) {
    if (status != UNICYCLE_OK) {
        warn(observer, "a command was refused", unicycle_status_message(status));
    }
}

static void follow_event(void *context, const unicycle_event *event) {
    run_observer *observer = context;
    unicycle_controller *controller = observer->simulation->controller;
    const double value = event->values[0];
    switch (event->kind) {
    case UNICYCLE_EVENT_PUSH:
        tell(observer, "pushed by %g rad/s in roll and %g in pitch", value, event->values[1]);
        observer->riding_out_push = true;
        observer->push_s = scenario_of(observer)->time_s;
        observer->push_tilt_rad = 0.0;
        break;
    case UNICYCLE_EVENT_GOTO:
        tell(observer, "go to %g m", value);
        check_command(observer, unicycle_controller_go_to(controller, (float)value));
        break;
    case UNICYCLE_EVENT_SPEED:
        tell(observer, "drive at %g m/s", value);
        check_command(observer, unicycle_controller_set_speed(controller, (float)value));
        break;
    case UNICYCLE_EVENT_TURN:
        tell(observer, "turn by %g degrees", value);
        check_command(observer,
                      unicycle_controller_turn(controller, (float)(value * UNICYCLE_RAD_PER_DEG)));
        break;
    case UNICYCLE_EVENT_DRIVE:
        tell(observer, "drive at %g m/s and %g degrees a second", value, event->values[1]);
        check_command(observer,
                      unicycle_controller_drive(controller, (float)value,
                                                (float)(event->values[1] * UNICYCLE_RAD_PER_DEG)));
        break;
    case UNICYCLE_EVENT_CONSOLE:
        tell(observer, "> %s", event->text);
        observer->typed = true;
        break;
    default:
        tell(observer, "fault: %s", event->text);
        break;
    }
}

/* With --json, standard output is kept for the result. */
static void follow_line(void *context, const char *bytes, size_t count) {
    static const char telemetry_start[] = "active: ";
    run_observer *observer = context;
    const size_t length = strlen(telemetry_start);
    const bool telemetry = count >= length && memcmp(bytes, telemetry_start, length) == 0;
    if (telemetry ? observer->request->run.rig.telemetry : observer->typed) {
        progress_clear(&observer->bar);
        unicycle_summary_print_line(observer->request->run.json ? stderr : stdout, bytes, count);
    }
}

void run_observer_start(run_observer *observer, const sim_request *request,
                        unicycle_simulation *simulation, FILE *log) {
    *observer = (run_observer){.probing_faded_s = NAN,
                               .request = request,
                               .simulation = simulation,
                               .log = log,
                               .bar = progress_start("simulating")};
    simulation->rig.observer =
        (unicycle_observer){observer, follow_tick, follow_event, follow_line};
    if (log) {
        const unicycle_robot *robot = unicycle_world_robot(simulation->rig.world);
        sim_log_header(log, robot->imu_count, robot->battery_v > 0.0);
    }
}

void run_observer_end(run_observer *observer) {
    progress_clear(&observer->bar);
    observer->simulation->rig.observer = (unicycle_observer){0};
}
