#include "sim/follower.h"

#include "run/sim_log.h"
#include "scenario/summary.h"
#include "support/units.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

/* A robot that still stands this long after a push has taken it. */
#define PUSH_TAKEN_S 1.5

static const unicycle_scenario *scenario_of(const sim_follower *follower) {
    return &follower->simulation->rig.scenario;
}

__attribute__((format(printf, 2, 3))) static void tell(sim_follower *follower, const char *format,
                                                       ...) {
    if (follower->request->run.json) {
        return;
    }
    progress_clear(&follower->bar);
    printf("%7.2f s  ", scenario_of(follower)->time_s);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}

static void warn(sim_follower *follower, const char *what, const char *why) {
    progress_clear(&follower->bar);
    fprintf(stderr, "warning: at %.2f s, %s: %s\n", scenario_of(follower)->time_s, what, why);
}

static void follow_disarm(sim_follower *follower, unicycle_news news) {
    const unicycle_disarm_reason reason = follower->state.disarm_reason;
    follower->riding_out_push = false;
    if (news == UNICYCLE_NEWS_FELL) {
        tell(follower, "fell, and is stood up again (fall %u)", scenario_of(follower)->score.falls);
    } else {
        follower->disarms[reason]++;
        tell(follower, "disarmed: %s", unicycle_disarm_message(reason));
    }
}

static void follow_probing(sim_follower *follower) {
    const float *probe_duty = follower->state.progress.probe_duty;
    const bool probing = probe_duty[UNICYCLE_ROLL] > 0.0f || probe_duty[UNICYCLE_PITCH] > 0.0f;
    if (probing && !follower->probing) {
        follower->probing_faded_s = NAN;
        tell(follower, "probing, to learn how the robot moves");
    } else if (!probing && follower->probing) {
        follower->probing_faded_s = scenario_of(follower)->time_s;
        tell(follower, "probing has faded, after %lu policy updates",
             (unsigned long)follower->state.progress.policy_updates);
    }
    follower->probing = probing;
}

static void follow_push(sim_follower *follower) {
    const unicycle_scenario *scenario = scenario_of(follower);
    if (!follower->riding_out_push) {
        return;
    }
    follower->push_tilt_rad =
        fmax(follower->push_tilt_rad, unicycle_tilt_rad(&scenario->score.last));
    if (scenario->time_s >= follower->push_s + PUSH_TAKEN_S) {
        follower->riding_out_push = false;
        tell(follower, "took the push, leaning at most %.1f degrees",
             follower->push_tilt_rad / UNICYCLE_RAD_PER_DEG);
    }
}

static void follow_motion(sim_follower *follower, unicycle_motion_status before) {
    const unicycle_motion_status now = follower->state.motion;
    if (now != before && now == UNICYCLE_MOTION_CANNOT_TURN) {
        warn(follower, "a turn was given up", "the robot cannot make it");
    } else if (now != before && now == UNICYCLE_MOTION_HOLDING) {
        tell(follower, before == UNICYCLE_MOTION_TURNING ? "has turned" : "holds its place");
    }
}

static void write_row(const sim_follower *follower) {
    const unicycle_simulation *simulation = follower->simulation;
    const unicycle_rig *rig = &simulation->rig;
    /* The log's duties are about the wheels' own axes, whichever way the motors are wired. */
    unicycle_outputs outputs = rig->outputs;
    memcpy(outputs.duty, follower->state.duty, sizeof outputs.duty);
    sim_log_tick tick = {.scenario = &rig->scenario,
                         .inputs = &rig->inputs,
                         .outputs = &outputs,
                         .state = &follower->state,
                         .policy = &unicycle_controller_settings(simulation->controller)->policy};
    unicycle_controller_covariance(simulation->controller, tick.covariance);
    sim_log_row(follower->log, unicycle_world_robot(rig->world)->imu_count, &tick);
}

static void follow_tick(void *context, unicycle_news news) {
    sim_follower *follower = context;
    const unicycle_scenario *scenario = scenario_of(follower);
    const unicycle_state *state = unicycle_controller_state(follower->simulation->controller);
    if (scenario->phase == UNICYCLE_PHASE_ARMING) {
        follower->blockers = state->blockers;
    }
    if (!scenario->on_record) {
        return;
    }
    const unicycle_motion_status motion = follower->state.motion;
    follower->state = *state;
    if (follower->log) {
        write_row(follower);
    }
    if (news == UNICYCLE_NEWS_FELL || news == UNICYCLE_NEWS_DISARMED) {
        follow_disarm(follower, news);
    } else if (news == UNICYCLE_NEWS_NONE && state->armed) {
        follow_probing(follower);
        follow_push(follower);
        follow_motion(follower, motion);
    }
    progress_update(&follower->bar, scenario->time_s / scenario->plan->seconds);
}

static void check_command(sim_follower *follower, unicycle_status status) {
    if (status != UNICYCLE_OK) {
        warn(follower, "a command was refused", unicycle_status_message(status));
    }
}

static void follow_event(void *context, const unicycle_event *event) {
    sim_follower *follower = context;
    unicycle_controller *controller = follower->simulation->controller;
    const double value = event->values[0];
    switch (event->kind) {
    case UNICYCLE_EVENT_PUSH:
        tell(follower, "pushed by %g rad/s in roll and %g in pitch", value, event->values[1]);
        follower->riding_out_push = true;
        follower->push_s = scenario_of(follower)->time_s;
        follower->push_tilt_rad = 0.0;
        break;
    case UNICYCLE_EVENT_GOTO:
        tell(follower, "go to %g m", value);
        check_command(follower, unicycle_controller_go_to(controller, (float)value));
        break;
    case UNICYCLE_EVENT_SPEED:
        tell(follower, "drive at %g m/s", value);
        check_command(follower, unicycle_controller_set_speed(controller, (float)value));
        break;
    case UNICYCLE_EVENT_TURN:
        tell(follower, "turn by %g degrees", value);
        check_command(follower,
                      unicycle_controller_turn(controller, (float)(value * UNICYCLE_RAD_PER_DEG)));
        break;
    case UNICYCLE_EVENT_CONSOLE:
        tell(follower, "> %s", event->text);
        follower->typed = true;
        break;
    default:
        tell(follower, "fault: %s", event->text);
        break;
    }
}

/* With --json, standard output is kept for the result. */
static void follow_line(void *context, const char *bytes, size_t count) {
    static const char telemetry_start[] = "active: ";
    sim_follower *follower = context;
    const size_t length = strlen(telemetry_start);
    const bool telemetry = count >= length && memcmp(bytes, telemetry_start, length) == 0;
    if (telemetry ? follower->request->run.rig.telemetry : follower->typed) {
        progress_clear(&follower->bar);
        unicycle_summary_print_line(follower->request->run.json ? stderr : stdout, bytes, count);
    }
}

void sim_follower_start(sim_follower *follower, const sim_request *request,
                        unicycle_simulation *simulation, FILE *log) {
    *follower = (sim_follower){.probing_faded_s = NAN,
                               .request = request,
                               .simulation = simulation,
                               .log = log,
                               .bar = progress_start("simulating")};
    simulation->rig.observer =
        (unicycle_observer){follower, follow_tick, follow_event, follow_line};
    if (log) {
        sim_log_header(log, unicycle_world_robot(simulation->rig.world)->imu_count);
    }
}

void sim_follower_end(sim_follower *follower) {
    progress_clear(&follower->bar);
    follower->simulation->rig.observer = (unicycle_observer){0};
}
