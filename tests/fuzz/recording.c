#include "recording.h"

#include "check.h"
#include "invariants.h"

#include <string.h>

struct recording {
    host_fixture *bench;
    host_fixture start;
    unicycle_inputs readings[RECORDING_TICKS];
    size_t ticks_played;
    size_t memory_bytes;
    unicycle_cell memory[];
};

static const recording *playing;

static bool wait_tick(void *context) {
    host_fixture *bench = context;
    bench->now_us += (uint64_t)(1e6 * bench->robot.period_s + 0.5);
    bench->link_backlog = 0.0;
    return true;
}

static void read_inputs(void *context, unicycle_inputs *inputs) {
    host_fixture *bench = context;
    if (playing->ticks_played < RECORDING_TICKS) {
        *inputs = playing->readings[playing->ticks_played];
    }
    inputs->time_us = bench->now_us;
    inputs->run_switch = bench->run_switch;
    inputs->log_switch = bench->log_switch;
    inputs->button = bench->button;
    bench->inputs = *inputs;
}

/* The console acts after the motors are set, so this is the moment at which all must agree. */
static void write_outputs(void *context, const unicycle_outputs *outputs) {
    host_fixture *bench = context;
    bench->outputs = *outputs;
    assert_invariants_hold(bench->controller, &bench->inputs, outputs);
}

recording *recording_make(host_fixture *bench) {
    const unicycle_config *config = &bench->config;
    const size_t cells = UNICYCLE_LOOP_CELLS(config->imu_count, config->layout, config->critic);
    recording *take = test_malloc(sizeof *take + cells * sizeof(unicycle_cell));
    take->bench = bench;
    take->start = *bench;
    take->start.hal.wait_tick = wait_tick;
    take->start.hal.read = read_inputs;
    take->start.hal.write = write_outputs;
    take->memory_bytes = cells * sizeof(unicycle_cell);
    memcpy(take->memory, bench->memory, take->memory_bytes);
    for (size_t tick = 0; tick < RECORDING_TICKS; tick++) {
        host_fixture_tick(bench);
        take->readings[tick] = bench->inputs;
    }
    return take;
}

host_fixture *recording_rewind(recording *take) {
    *take->bench = take->start;
    memcpy(take->bench->memory, take->memory, take->memory_bytes);
    take->ticks_played = 0;
    host_fixture_clear(take->bench);
    return take->bench;
}

void recording_tick(recording *take) {
    playing = take;
    host_fixture_tick(take->bench);
    take->ticks_played++;
}
