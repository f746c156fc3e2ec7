#include "rig.h"

#include "devices/interrupt.h"
#include "support/units.h"

static uint64_t now_us(void *context) {
    const unicycle_rig *rig = context;
    return rig->now_us;
}

static void finish_tick(unicycle_rig *rig) {
    const unicycle_observer *observer = &rig->observer;
    const unicycle_news news = unicycle_scenario_watch(&rig->scenario, rig->now_us, &rig->outputs);
    if (observer->tick) {
        observer->tick(observer->context, news);
    }
    for (const unicycle_event *event; (event = unicycle_scenario_act(&rig->scenario));) {
        if (observer->event) {
            observer->event(observer->context, event);
        }
    }
}

static bool wait_tick(void *context) {
    unicycle_rig *rig = context;
    if (rig->now_us > 0) {
        finish_tick(rig);
    }
    if (unicycle_scenario_over(&rig->scenario) || unicycle_interrupted()) {
        return false;
    }
    do {
        rig->now_us += rig->period_us;
    } while (rig->now_us < rig->scenario.stall_until_us);
    unicycle_world_advance(rig->world, rig->now_us);
    if (rig->options.realtime || rig->options.listen) {
        unicycle_pacer_wait(&rig->pacer, rig->now_us);
    }
    return true;
}

static void read_inputs(void *context, unicycle_inputs *inputs) {
    unicycle_rig *rig = context;
    unicycle_world_read(rig->world, inputs);
    inputs->run_switch = rig->scenario.run_switch;
    inputs->button = rig->scenario.button;
    inputs->log_switch = rig->options.telemetry || rig->options.listen;
    rig->inputs = *inputs;
}

static void write_outputs(void *context, const unicycle_outputs *outputs) {
    unicycle_rig *rig = context;
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        unicycle_world_drive(rig->world, wheel, outputs->duty[wheel], outputs->motors_on);
    }
    rig->outputs = *outputs;
}

/* The next bytes of the console lines whose time has come. */
static size_t read_typed(unicycle_rig *rig, char *bytes, size_t capacity) {
    size_t count = 0;
    while (count < capacity && rig->typed_event < rig->scenario.next_event) {
        const unicycle_event *event = &rig->scenario.plan->events[rig->typed_event];
        if (event->kind != UNICYCLE_EVENT_CONSOLE) {
            rig->typed_event++;
        } else if (event->text[rig->typed_bytes] != '\0') {
            bytes[count++] = event->text[rig->typed_bytes++];
        } else {
            bytes[count++] = '\n';
            rig->typed_bytes = 0;
            rig->typed_event++;
        }
    }
    return count;
}

static size_t link_read(void *context, char *bytes, size_t capacity) {
    unicycle_rig *rig = context;
    const size_t count = read_typed(rig, bytes, capacity);
    return count == 0 && rig->options.listen
               ? unicycle_person_link_read(&rig->person, &rig->socket, &rig->scenario, bytes,
                                           capacity)
               : count;
}

static bool link_write(void *context, const char *bytes, size_t count) {
    unicycle_rig *rig = context;
    if (rig->options.listen && !unicycle_link_socket_write(&rig->socket, bytes, count)) {
        return false;
    }
    if (rig->observer.line) {
        rig->observer.line(rig->observer.context, bytes, count);
    }
    return true;
}

static bool storage_read(void *context, unsigned slot, size_t offset, void *bytes, size_t count) {
    const unicycle_rig *rig = context;
    return unicycle_flash_read(&rig->flash, slot, offset, bytes, count);
}

static bool storage_erase(void *context, unsigned slot) {
    unicycle_rig *rig = context;
    return unicycle_flash_erase(&rig->flash, slot);
}

static bool storage_write(void *context, unsigned slot, size_t offset, const void *bytes,
                          size_t count) {
    unicycle_rig *rig = context;
    return unicycle_flash_write(&rig->flash, slot, offset, bytes, count);
}

bool unicycle_rig_options_check(const unicycle_rig_options *options, const unicycle_plan *plan,
                                unicycle_error *error) {
    return options->listen || !plan->takes_orders ||
           unicycle_fail(error, "--person link needs --listen");
}

bool unicycle_rig_open(unicycle_rig *rig, const unicycle_robot *robot, const unicycle_plan *plan,
                       const unicycle_rig_options *options, unicycle_error *error) {
    *rig = (unicycle_rig){
        .hal = {.context = rig,
                .now_us = now_us,
                .wait_tick = wait_tick,
                .read = read_inputs,
                .write = write_outputs,
                .link_read = link_read,
                .link_write = link_write,
                .storage_read = storage_read,
                .storage_erase = storage_erase,
                .storage_write = storage_write},
        .world = unicycle_plan_world(plan, robot, error),
        .period_us = unicycle_microseconds(robot->period_s),
    };
    if (!rig->world) {
        return false;
    }
    if (options->listen) {
        if (!unicycle_link_socket_open(&rig->socket, options->port, error)) {
            unicycle_rig_close(rig);
            return false;
        }
        fprintf(stderr, "listening on 127.0.0.1:%u\n", rig->socket.port);
    }
    rig->options = *options;
    unicycle_flash_init(&rig->flash);
    unicycle_scenario_start(&rig->scenario, plan, rig->world);
    return true;
}

void unicycle_rig_close(unicycle_rig *rig) {
    if (rig->options.listen) {
        unicycle_link_socket_close(&rig->socket);
        rig->options.listen = false;
    }
    if (rig->world) {
        unicycle_world_destroy(rig->world);
        rig->world = NULL;
    }
}

bool unicycle_rig_fits(const unicycle_robot *robot, const char *path, const unicycle_config *config,
                       unicycle_error *error) {
    if (robot->imu_count != config->imu_count) {
        return unicycle_fail(error, "%s: the robot has %zu IMUs, but the controller is for %zu",
                             path, robot->imu_count, config->imu_count);
    }
    if (unicycle_microseconds(robot->period_s) != unicycle_microseconds(config->period_s)) {
        return unicycle_fail(error, "%s: the robot's period_s is %g, but the controller's is %g",
                             path, robot->period_s, config->period_s);
    }
    return true;
}

static bool set_listen(void *field, const char *text, unicycle_error *error) {
    unicycle_rig_options *options = field;
    uint32_t port = 0;
    options->listen = unicycle_option_integer(text, 0, UINT16_MAX, &port, error);
    options->port = (uint16_t)port;
    return options->listen;
}

const unicycle_option unicycle_rig_option_table[] = {
    {"realtime", unicycle_set_flag, offsetof(unicycle_rig_options, realtime)},
    {"listen", set_listen, 0},
    {"telemetry", unicycle_set_flag, offsetof(unicycle_rig_options, telemetry)},
    {0},
};
