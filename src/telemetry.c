#include "telemetry.h"

#include "scalar.h"
#include "service.h"

#define IMUS_PER_LINE 2

static void put_field(unicycle_text *line, const char *label, float value, unsigned digits) {
    unicycle_text_put(line, label);
    unicycle_text_float(line, value, digits);
}

static void put_count(unicycle_text *line, const char *label, uint32_t count) {
    unicycle_text_put(line, label);
    unicycle_text_unsigned(line, count);
}

/* Converts the two halves, because a 64-bit conversion would link a library routine. */
static float wheel_angle_rad(const unicycle_controller *controller, size_t wheel) {
    const int64_t count = unicycle_controller_state(controller)->estimate.wheel_count[wheel];
    const uint64_t size = count < 0 ? 0 - (uint64_t)count : (uint64_t)count;
    const float counts = (float)(uint32_t)(size >> 32) * 0x1p32f + (float)(uint32_t)size;
    const uint32_t per_turn = unicycle_controller_build(controller)->wheels[wheel].counts_per_turn;
    return (count < 0 ? -counts : counts) * (2.0f * UNICYCLE_PI) / (float)per_turn;
}

static void put_accelerations(unicycle_text *line, size_t imu_count,
                              const unicycle_inputs *inputs) {
    static const char labels[IMUS_PER_LINE][3][10] = {{", | AX1: ", ", AY1: ", ", AZ1: "},
                                                      {", | AX2: ", ", AY2: ", ", AZ2: "}};
    for (size_t imu = 0; imu < IMUS_PER_LINE; imu++) {
        for (size_t i = 0; i < 3; i++) {
            const float accel_mps2 = imu < imu_count ? inputs->imus[imu].accel_mps2[i] : 0.0f;
            put_field(line, labels[imu][i], accel_mps2 / UNICYCLE_GRAVITY_MPS2, 4);
        }
    }
}

static void put_covariance(unicycle_text *line, const unicycle_controller *controller) {
    static const char labels[UNICYCLE_COVARIANCE_COUNT][11] = {
        ".0, | P0: ", ", P1: ", ", P2: ", ", P3: ", ", P4: ",  ", P5: ",
        ", P6: ",     ", P7: ", ", P8: ", ", P9: ", ", P10: ", ", P11: "};
    float diagonal[UNICYCLE_COVARIANCE_COUNT];
    unicycle_controller_covariance(controller, diagonal);
    for (size_t i = 0; i < UNICYCLE_COVARIANCE_COUNT; i++) {
        unicycle_text_put(line, labels[i]);
        unicycle_text_small_float(line, diagonal[i], 5);
    }
}

/* The fields of the original firmware. They fit the line whatever their values. */
static void put_dashboard_fields(unicycle_text *line, const unicycle_controller *controller,
                                 const unicycle_inputs *inputs) {
    const unicycle_state *state = unicycle_controller_state(controller);
    unicycle_text_put(line, state->armed ? "active: 1.0, changes: " : "active: 0.0, changes: ");
    unicycle_text_small_float(line, state->progress.change, 5);
    put_accelerations(line, unicycle_controller_sensing(controller)->imu_count, inputs);
    put_field(line, ", | roll: ", state->estimate.angle_rad[UNICYCLE_ROLL], 5);
    put_field(line, ", pitch: ", state->estimate.angle_rad[UNICYCLE_PITCH], 5);
    put_field(line, ", yaw: ", state->estimate.yaw_rad, 6);
    put_field(line, ", | encT: ", wheel_angle_rad(controller, UNICYCLE_REACTION), 8);
    put_field(line, ", encB: ", wheel_angle_rad(controller, UNICYCLE_ROLLING), 8);
    put_count(line, ", | j: ", state->progress.policy_updates);
    put_count(line, ".0, k: ", state->progress.ticks_since_update);
    put_covariance(line, controller);
    unicycle_text_put(line, ", time: ");
    unicycle_text_seconds(line, state->time_us);
    put_field(line, ", dt: ", state->dt_s, 7);
}

static void put_added_fields(unicycle_text *line, const unicycle_state *state) {
    const unicycle_counters *counters = &state->counters;
    put_field(line, ", dutyT: ", state->duty[UNICYCLE_REACTION], 4);
    put_field(line, ", dutyB: ", state->duty[UNICYCLE_ROLLING], 4);
    put_count(line, ", blockers: ", state->blockers);
    put_count(line, ", disarm: ", (uint32_t)state->disarm_reason);
    put_count(line, ", falls: ", counters->falls);
    put_count(line,
              ", faults: ", counters->stalls + counters->imu_dropouts + counters->bad_samples);
    unicycle_text_put(line, ", format: 1");
}

void unicycle_telemetry_line(unicycle_text *line, const unicycle_controller *controller,
                             const unicycle_inputs *inputs) {
    line->length = 0;
    put_dashboard_fields(line, controller, inputs);
    const size_t dashboard_length = line->length;
    put_added_fields(line, unicycle_controller_state(controller));
    if (!unicycle_text_end_line(line)) {
        /* Only absurd values get here, and the dashboard should show them. */
        line->length = dashboard_length;
        unicycle_text_put(line, ", \r\n");
    }
}

static void put_raw_imu(unicycle_text *line, const unicycle_inputs *inputs, size_t imu) {
    static const char labels[][12] = {"_ax_mps2: ",  "_ay_mps2: ",  "_az_mps2: ", "_gx_radps: ",
                                      "_gy_radps: ", "_gz_radps: ", "_age_s: "};
    const unicycle_imu_sample *sample = &inputs->imus[imu];
    const uint64_t age_us =
        inputs->time_us > sample->time_us ? inputs->time_us - sample->time_us : 0;
    const float age_s = (float)(age_us > UINT32_MAX ? UINT32_MAX : (uint32_t)age_us) * 1e-6f;
    for (size_t i = 0; i < 7; i++) {
        const float value = i < 3   ? sample->accel_mps2[i]
                            : i < 6 ? sample->gyro_radps[i - 3]
                                    : age_s;
        put_count(line, ", imu", (uint32_t)imu + 1);
        put_field(line, labels[i], value, 5);
    }
}

static bool raw_line(unicycle_text *line, const unicycle_state *state,
                     const unicycle_inputs *inputs, size_t first_imu, size_t imu_count) {
    line->length = 0;
    unicycle_text_put(line, "time_s: ");
    unicycle_text_seconds(line, inputs->time_us);
    put_count(line, ", armed: ", state->armed);
    put_field(line, ", roll_rad: ", state->estimate.angle_rad[UNICYCLE_ROLL], 5);
    put_field(line, ", pitch_rad: ", state->estimate.angle_rad[UNICYCLE_PITCH], 5);
    put_field(line, ", reaction_duty: ", state->duty[UNICYCLE_REACTION], 4);
    put_field(line, ", rolling_duty: ", state->duty[UNICYCLE_ROLLING], 4);
    put_count(line, ", reaction_encoder: ", inputs->encoders[UNICYCLE_REACTION]);
    put_count(line, ", rolling_encoder: ", inputs->encoders[UNICYCLE_ROLLING]);
    for (size_t imu = first_imu; imu < imu_count && imu < first_imu + IMUS_PER_LINE; imu++) {
        put_raw_imu(line, inputs, imu);
    }
    unicycle_text_put(line, ", log_format: 1");
    return unicycle_text_end_line(line);
}

/* A tick of more than two IMUs takes several lines. After a refusal the next tick starts with the
 * IMUs that were left out, so that a slow link still carries them all. */
static bool send_raw(unicycle_telemetry *telemetry, unicycle_text *line, const unicycle_hal *hal,
                     const unicycle_controller *controller, const unicycle_inputs *inputs) {
    const unicycle_state *state = unicycle_controller_state(controller);
    const size_t imu_count = unicycle_controller_sensing(controller)->imu_count;
    for (size_t sent = 0; sent < imu_count; sent += IMUS_PER_LINE) {
        if (!raw_line(line, state, inputs, telemetry->next_imu, imu_count) ||
            !hal->link_write(hal->context, line->bytes, line->length)) {
            return false;
        }
        const size_t next = telemetry->next_imu + IMUS_PER_LINE;
        telemetry->next_imu = next < imu_count ? next : 0;
    }
    return true;
}

/* Rounds to the nearest tick, keeps the mean rate, and never catches up after a stall. */
static bool telemetry_is_due(unicycle_telemetry *telemetry, const unicycle_controller *controller) {
    const float log_period_s = unicycle_controller_settings(controller)->tuning.log_period_s;
    const float tick_s = unicycle_controller_build(controller)->period_s;
    const bool due = telemetry->wait_s < 0.5f * tick_s;
    const float wait_s = due ? telemetry->wait_s + log_period_s : telemetry->wait_s;
    telemetry->wait_s = unicycle_max(unicycle_min(wait_s, log_period_s + tick_s) - tick_s, -tick_s);
    return due;
}

void unicycle_telemetry_step(unicycle_telemetry *telemetry, unicycle_text *line,
                             const unicycle_hal *hal, const unicycle_controller *controller,
                             const unicycle_inputs *inputs) {
    const bool raw = telemetry->stream == UNICYCLE_STREAM_RAW;
    if (!inputs->log_switch || telemetry->stream == UNICYCLE_STREAM_OFF ||
        !(raw || telemetry_is_due(telemetry, controller))) {
        return;
    }
    bool sent = false;
    if (line != NULL) {
        if (raw) {
            sent = send_raw(telemetry, line, hal, controller, inputs);
        } else {
            unicycle_telemetry_line(line, controller, inputs);
            sent = hal->link_write(hal->context, line->bytes, line->length);
        }
        line->length = 0;
    }
    telemetry->dropped_lines += !sent;
}
