#include "run/sim_log.h"

#include "log/columns.h"
#include "support/units.h"

#include <math.h>

enum {
    MAX_CELL_BYTES = 24,
    TIME_DECIMALS = 6
};

typedef struct row {
    size_t length;
    char text[LOG_COLUMNS * MAX_CELL_BYTES];
} row;

/* A cell of `digits` with the point `decimals` from the right, and no trailing zeros. */
static void put_decimal(row *out, uint64_t digits, int decimals) {
    for (; decimals > 0 && digits % 10 == 0; decimals--) {
        digits /= 10;
    }
    char reversed[MAX_CELL_BYTES];
    int count = 0;
    for (int place = 0; digits > 0 || place <= decimals; place++) {
        if (place == decimals && place > 0) {
            reversed[count++] = '.';
        }
        reversed[count++] = (char)('0' + digits % 10);
        digits /= 10;
    }
    while (count > 0) {
        out->text[out->length++] = reversed[--count];
    }
    out->text[out->length++] = ',';
}

/* Seven significant digits. With printf, the log would take longer than the simulation. */
static void put(row *out, double value) {
    double size = fabs(value);
    if (size == 0.0) {
        put_decimal(out, 0, 0);
    } else if (size >= 1e-9 && size < 1e15) {
        int decimals = 0;
        for (; size < 1e6; decimals++) {
            size *= 10.0;
        }
        if (value < 0.0) {
            out->text[out->length++] = '-';
        }
        put_decimal(out, (uint64_t)llround(size), decimals);
    } else if (isfinite(value)) {
        out->length += (size_t)snprintf(out->text + out->length, MAX_CELL_BYTES, "%.7g,", value);
    } else {
        out->text[out->length++] = ',';
    }
}

static void put_floats(row *out, const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        put(out, values[i]);
    }
}

static void put_pair(row *out, const double values[2]) {
    put(out, values[0]);
    put(out, values[1]);
}

static void put_truth(row *out, const unicycle_truth *truth) {
    put_pair(out, truth->angle_rad);
    put(out, truth->yaw_rad);
    put_pair(out, truth->rate_radps);
    put_pair(out, truth->wheel_speed_radps);
    put_pair(out, truth->position_m);
}

static void put_sensors(row *out, size_t imu_count, const sim_log_tick *tick) {
    const unicycle_inputs *inputs = tick->inputs;
    put(out, tick->state->estimate.yaw_rad);
    put_floats(out, tick->state->estimate.wheel_speed_radps, UNICYCLE_AXES);
    put(out, inputs->encoders[UNICYCLE_REACTION]);
    put(out, inputs->encoders[UNICYCLE_ROLLING]);
    put_floats(out, tick->state->estimate.current_a, UNICYCLE_AXES);
    for (size_t imu = 0; imu < imu_count; imu++) {
        const unicycle_imu_sample *sample = &inputs->imus[imu];
        put_floats(out, sample->accel_mps2, 3);
        put_floats(out, sample->gyro_radps, 3);
        put(out, ((double)inputs->time_us - (double)sample->time_us) / 1e6);
    }
}

static void put_learning(row *out, const sim_log_tick *tick) {
    const unicycle_progress *progress = &tick->state->progress;
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        put_floats(out, tick->policy->axes[axis].gain, UNICYCLE_AXIS_STATES);
    }
    put_floats(out, progress->probe_duty, UNICYCLE_AXES);
    put(out, progress->policy_updates);
    put(out, progress->ticks_since_update);
    put(out, progress->change);
    put_floats(out, tick->covariance, UNICYCLE_COVARIANCE_COUNT);
}

void sim_log_header(FILE *stream, size_t imu_count, bool has_battery) {
    const size_t last = has_battery ? LOG_BATTERY_LEVEL : LOG_FORMAT;
    for (size_t column = 0; column <= last; column++) {
        const bool of_absent_imu = column >= LOG_IMU(imu_count) && column < LOG_ROLL_GAIN;
        if (!of_absent_imu) {
            fprintf(stream, "%s%c", log_column_name(column), column < last ? ',' : '\n');
        }
    }
}

void sim_log_row(FILE *stream, size_t imu_count, const sim_log_tick *tick) {
    const unicycle_counters *counters = &tick->state->counters;
    row out;
    out.length = 0;
    put_decimal(&out, unicycle_microseconds(tick->scenario->time_s), TIME_DECIMALS);
    put(&out, !tick->outputs->led);
    put_floats(&out, tick->state->estimate.angle_rad, UNICYCLE_AXES);
    put_floats(&out, tick->outputs->duty, UNICYCLE_AXES);
    put_truth(&out, &tick->scenario->score.last);
    put_sensors(&out, imu_count, tick);
    put_learning(&out, tick);
    put(&out, tick->scenario->score.falls);
    put(&out, (double)counters->stalls + counters->imu_dropouts + counters->bad_samples);
    put(&out, LOG_FORMAT_VERSION);
    if (tick->has_battery) {
        put(&out, tick->inputs->battery_v);
        put(&out, tick->state->battery_level);
    }
    out.text[out.length - 1] = '\n';
    fwrite(out.text, 1, out.length, stream);
}
