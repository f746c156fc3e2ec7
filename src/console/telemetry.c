#include "telemetry.h"

#include "../controller/controller_internal.h"
#include "../math/elapsed_time.h"
#include "../math/scalar.h"

#include <string.h>

#define IMUS_PER_LINE 2

_Static_assert(UNICYCLE_MAX_IMUS <= 9, "an IMU's number is one digit");

#define FIELD UNICYCLE_TEXT_FIELD
#define COUNT UNICYCLE_TEXT_COUNT
#define WHOLE UNICYCLE_TEXT_WHOLE
#define ANY_SIZE UNICYCLE_TEXT_ANY_SIZE

/* Where each group of fields starts. The time is no float, and goes in before DT. */
enum {
    ACTIVE,
    CHANGES,
    ACCELERATIONS,
    ANGLES = ACCELERATIONS + 3 * IMUS_PER_LINE,
    YAW = ANGLES + UNICYCLE_AXES,
    WHEEL_ANGLES,
    UPDATES = WHEEL_ANGLES + UNICYCLE_AXES,
    TICKS,
    COVARIANCE,
    DT = COVARIANCE + UNICYCLE_COVARIANCE_COUNT,
    DUTIES, /* the first that the original firmware does not have */
    BLOCKERS = DUTIES + UNICYCLE_AXES,
    DISARM,
    FALLS,
    FAULTS,
    IMUS_OUT,
    BATTERY, /* these two only if there is one */
    BATTERY_LEVEL,
    FORMAT,
    FIELDS
};

/* A bar starts a group. The original firmware writes its counts as floats. */
static const unicycle_text_field fields[FIELDS] = {
    FIELD("active", WHOLE),   FIELD("changes", ANY_SIZE),
    FIELD("| AX1", 4),        FIELD("AY1", 4),
    FIELD("AZ1", 4),          FIELD("| AX2", 4),
    FIELD("AY2", 4),          FIELD("AZ2", 4),
    FIELD("| roll", 5),       FIELD("pitch", 5),
    FIELD("yaw", 6),          FIELD("| encT", 7),
    FIELD("encB", 7),         FIELD("| j", WHOLE),
    FIELD("k", WHOLE),        FIELD("| P0", ANY_SIZE),
    FIELD("P1", ANY_SIZE),    FIELD("P2", ANY_SIZE),
    FIELD("P3", ANY_SIZE),    FIELD("P4", ANY_SIZE),
    FIELD("P5", ANY_SIZE),    FIELD("P6", ANY_SIZE),
    FIELD("P7", ANY_SIZE),    FIELD("P8", ANY_SIZE),
    FIELD("P9", ANY_SIZE),    FIELD("P10", ANY_SIZE),
    FIELD("P11", ANY_SIZE),   FIELD("dt", 7),
    FIELD("dutyT", 4),        FIELD("dutyB", 4),
    FIELD("blockers", COUNT), FIELD("disarm", COUNT),
    FIELD("falls", COUNT),    FIELD("faults", COUNT),
    FIELD("imus_out", COUNT), FIELD("vbat", 4),
    FIELD("vlevel", COUNT),   FIELD("format", COUNT),
};

/* Converts the two halves, because a 64-bit conversion would link a library routine. */
static float wheel_angle_rad(const unicycle_controller *controller, size_t wheel) {
    const int64_t count = unicycle_controller_state(controller)->estimate.wheel_counts[wheel];
    const uint64_t size = count < 0 ? 0 - (uint64_t)count : (uint64_t)count;
    const float counts = (float)(uint32_t)(size >> 32) * 0x1p32f + (float)(uint32_t)size;
    const uint32_t per_turn = unicycle_controller_build(controller)->wheels[wheel].counts_per_turn;
    return (count < 0 ? -counts : counts) * (2.0f * UNICYCLE_PI) / (float)per_turn;
}

static void gather(unicycle_text_value values[FIELDS], const unicycle_controller *controller,
                   const unicycle_inputs *inputs) {
    const unicycle_state *state = unicycle_controller_state(controller);
    const unicycle_counters *counters = &state->counters;
    const size_t imu_count = unicycle_controller_build(controller)->imu_count;
    for (size_t imu = 0; imu < IMUS_PER_LINE; imu++) {
        for (size_t i = 0; i < 3; i++) {
            values[ACCELERATIONS + 3 * imu + i].number =
                imu < imu_count ? inputs->imus[imu].accel_mps2[i] / UNICYCLE_GRAVITY_MPS2 : 0.0f;
        }
    }
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        values[ANGLES + axis].number = state->estimate.angle_rad[axis];
        values[WHEEL_ANGLES + axis].number = wheel_angle_rad(controller, axis);
        values[DUTIES + axis].number = state->duty[axis];
    }
    float diagonal[UNICYCLE_COVARIANCE_COUNT];
    unicycle_controller_covariance(controller, diagonal);
    memcpy(&values[COVARIANCE], diagonal, sizeof diagonal);
    values[ACTIVE].count = state->armed;
    values[CHANGES].number = state->progress.change;
    values[YAW].number = state->estimate.yaw_rad;
    values[UPDATES].count = state->progress.policy_updates;
    values[TICKS].count = state->progress.ticks_since_update;
    values[DT].number = state->dt_s;
    values[BLOCKERS].count = state->blockers;
    values[DISARM].count = (uint32_t)state->disarm_reason;
    values[FALLS].count = counters->falls;
    values[FAULTS].count = counters->stalls + counters->imu_dropouts + counters->bad_samples;
    values[IMUS_OUT].count = unicycle_controller_imus_out(controller);
    values[BATTERY].number = state->battery_v;
    values[BATTERY_LEVEL].count = (uint32_t)state->battery_level;
    values[FORMAT].count = 1;
}

size_t unicycle_telemetry_line(char bytes[UNICYCLE_TELEMETRY_BUFFER_BYTES],
                               const unicycle_controller *controller,
                               const unicycle_inputs *inputs) {
    unicycle_text_value values[FIELDS];
    gather(values, controller, inputs);
    unicycle_text line = {.capacity = UNICYCLE_LINK_LINE_BYTES};
    line.bytes = bytes;
    unicycle_text_fields(&line, fields, values, DT);
    unicycle_text_put(&line, ", time: ");
    unicycle_text_seconds(&line, inputs->time_us);
    unicycle_text_fields(&line, fields + DT, values + DT, 1);
    const size_t dashboard_length = line.length;
    const size_t end = values[BATTERY_LEVEL].count != UNICYCLE_BATTERY_NONE ? FORMAT : BATTERY;
    unicycle_text_fields(&line, fields + DUTIES, values + DUTIES, end - DUTIES);
    unicycle_text_fields(&line, fields + FORMAT, values + FORMAT, 1);
    if (!unicycle_text_end_line(&line)) {
        /* Only absurd values get here. The dashboard's fields fit whatever they hold. */
        line.length = dashboard_length;
        unicycle_text_put(&line, ", \r\n");
    }
    return line.length;
}

static void put_floats(unicycle_text *line, const char *label, const float *values, size_t count) {
    unicycle_text_put(line, label);
    unicycle_text_floats(line, values, count);
}

static void put_count(unicycle_text *line, const char *label, uint32_t count) {
    unicycle_text_put(line, label);
    unicycle_text_unsigned(line, count);
}

/* A vector has one name for its three numbers, so that a line fits a tick at 921600 baud. */
static void put_raw_imu(unicycle_text *line, const unicycle_inputs *inputs, size_t imu) {
    const unicycle_imu_sample *sample = &inputs->imus[imu];
    const char number[] = {(char)('1' + imu), '\0'};
    const float age_s = unicycle_age_s(sample->time_us, inputs->time_us);
    unicycle_text_fill(line, ", imu%_mps2:", number);
    unicycle_text_floats(line, sample->accel_mps2, 3);
    unicycle_text_fill(line, ", imu%_radps:", number);
    unicycle_text_floats(line, sample->gyro_radps, 3);
    unicycle_text_fill(line, ", imu%_age_s:", number);
    unicycle_text_floats(line, &age_s, 1);
}

static bool raw_line(unicycle_text *line, const unicycle_state *state,
                     const unicycle_inputs *inputs, size_t first_imu, size_t imu_count) {
    line->length = 0;
    unicycle_text_put(line, "time_s: ");
    unicycle_text_seconds(line, inputs->time_us);
    put_count(line, ", armed: ", state->armed);
    put_floats(line, ", roll_rad:", &state->estimate.angle_rad[UNICYCLE_ROLL], 1);
    put_floats(line, ", pitch_rad:", &state->estimate.angle_rad[UNICYCLE_PITCH], 1);
    put_floats(line, ", reaction_duty:", &state->duty[UNICYCLE_REACTION], 1);
    put_floats(line, ", rolling_duty:", &state->duty[UNICYCLE_ROLLING], 1);
    put_count(line, ", reaction_encoder: ", inputs->encoders[UNICYCLE_REACTION]);
    put_count(line, ", rolling_encoder: ", inputs->encoders[UNICYCLE_ROLLING]);
    for (size_t imu = first_imu; imu < imu_count && imu < first_imu + IMUS_PER_LINE; imu++) {
        put_raw_imu(line, inputs, imu);
    }
    if (inputs->battery_v != 0.0f) {
        put_floats(line, ", battery_v:", &inputs->battery_v, 1);
    }
    unicycle_text_put(line, ", log_format: 1");
    return unicycle_text_end_line(line);
}

/* A tick of more than two IMUs takes several lines. After a refusal the next tick starts with the
 * IMUs that were left out, so that a slow link still carries them all. */
static bool send_raw(unicycle_telemetry *telemetry, unicycle_text *line, const unicycle_hal *hal,
                     const unicycle_controller *controller, const unicycle_inputs *inputs) {
    const unicycle_state *state = unicycle_controller_state(controller);
    const size_t imu_count = unicycle_controller_build(controller)->imu_count;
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

/* The buffer is on the stack, which the controller has finished with by now. */
static bool send(unicycle_telemetry *telemetry, const unicycle_hal *hal,
                 const unicycle_controller *controller, const unicycle_inputs *inputs) {
    char bytes[UNICYCLE_TELEMETRY_BUFFER_BYTES];
    if (telemetry->stream == UNICYCLE_STREAM_RAW) {
        unicycle_text line = {.bytes = bytes, .capacity = UNICYCLE_LINK_LINE_BYTES};
        return send_raw(telemetry, &line, hal, controller, inputs);
    }
    const size_t length = unicycle_telemetry_line(bytes, controller, inputs);
    return hal->link_write(hal->context, bytes, length);
}

bool unicycle_telemetry_wants_turn(const unicycle_telemetry *telemetry,
                                   const unicycle_controller *controller,
                                   const unicycle_inputs *inputs) {
    const float log_period_s = unicycle_controller_settings(controller)->tuning.log_period_s;
    const float tick_s = unicycle_controller_build(controller)->period_s;
    return inputs->log_switch && telemetry->stream == UNICYCLE_STREAM_TELEMETRY &&
           telemetry->wait_s < 0.5f * tick_s && log_period_s > 2.5f * tick_s;
}

void unicycle_telemetry_step(unicycle_telemetry *telemetry, bool link_is_taken,
                             const unicycle_hal *hal, const unicycle_controller *controller,
                             const unicycle_inputs *inputs) {
    if (!inputs->log_switch || telemetry->stream == UNICYCLE_STREAM_OFF) {
        return;
    }
    if (telemetry->stream == UNICYCLE_STREAM_RAW || telemetry_is_due(telemetry, controller)) {
        telemetry->dropped_lines += link_is_taken || !send(telemetry, hal, controller, inputs);
    }
}
