#include "run/log.h"

#include "run/sim_log.h"

static void copy_floats(float *to, const log_row *row, size_t first, size_t count) {
    for (size_t i = 0; i < count; i++) {
        to[i] = (float)row->values[first + i];
    }
}

static unicycle_state state_in(const log_row *row) {
    unicycle_state state = {
        .estimate.yaw_rad = (float)row->values[LOG_YAW],
        .progress = {.policy_updates = log_row_count(row, LOG_POLICY_UPDATES),
                     .ticks_since_update = log_row_count(row, LOG_TICKS_SINCE_UPDATE),
                     .change = (float)row->values[LOG_CHANGES]},
        .counters.stalls = log_row_count(row, LOG_FAULTS), /* the log has only their sum */
    };
    state.battery_level = (unicycle_battery_level)log_row_count(row, LOG_BATTERY_LEVEL);
    copy_floats(state.estimate.angle_rad, row, LOG_ROLL, UNICYCLE_AXES);
    copy_floats(state.estimate.wheel_speed_radps, row, LOG_REACTION_SPEED, UNICYCLE_AXES);
    copy_floats(state.progress.probe_duty, row, LOG_ROLL_PROBE, UNICYCLE_AXES);
    return state;
}

void board_log_row(FILE *stream, const board *robot, const unicycle_scenario *scenario,
                   const log_row *telemetry) {
    unicycle_inputs inputs = {0};
    unicycle_world_read(robot->world, &inputs);
    unicycle_state state = state_in(telemetry);
    unicycle_policy policy = {0};
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        state.estimate.current_a[axis] = inputs.current_a[axis];
        copy_floats(policy.axes[axis].gain, telemetry, LOG_ROLL_GAIN + axis * UNICYCLE_AXIS_STATES,
                    UNICYCLE_AXIS_STATES);
    }
    sim_log_tick tick = {.scenario = scenario,
                         .inputs = &inputs,
                         .outputs = &robot->outputs,
                         .state = &state,
                         .policy = &policy,
                         .has_battery = robot->wiring.battery_divider > 0.0};
    copy_floats(tick.covariance, telemetry, LOG_COVARIANCE, UNICYCLE_COVARIANCE_COUNT);
    sim_log_row(stream, robot->imus.count, &tick);
}
