#include "log/evidence.h"

#define GRAVITY_SPAN_S 2.0
#define TURN_SPAN_S 0.4
#define LONGEST_STEP_S 0.3

/* Deviations of the acceleration's size, as shares of its mean. */
#define CALM_SHARE 0.05
#define RESTLESS_SHARE 0.25
/* A mean vector that is shorter than this share of the mean size points nowhere. */
#define AIMLESS_SHARE 0.6
/* Above this, gravity may point nowhere because the sensor tumbles. */
#define TUMBLING_RADPS 3.0
#define WEIGHTLESS_SHARE 0.7

#define LEAST_TURN_RAD 0.02
/* Degrees make a turn 57 times too large. A gyro's bias does so too at rest, but is slow. */
#define SUSPECT_TURN_RATIO 4.0
#define SUSPECT_RATE_RADPS 0.15

enum {
    LEAST_ROWS = 8,
    LEAST_SPANS = 3
};

static vec3 difference(vec3 a, vec3 b) {
    return vec3_add_scaled(a, -1.0, b);
}

static void add_to_span(log_span *span, vec3 value, double size, double step_s) {
    span->seconds += step_s;
    span->rows++;
    span->sum = vec3_add(span->sum, value);
    span->size_sum += size;
    span->square_sum += size * size;
}

static void close_gravity_span(log_gravity_evidence *gravity) {
    const log_span *span = &gravity->accels;
    const double size = span->size_sum / span->rows;
    const double deviation = sqrt(fmax(span->square_sum / span->rows - size * size, 0.0));
    const double length = vec3_length(span->sum) / span->rows;
    const bool calm = deviation < CALM_SHARE * size;
    gravity->spans++;
    gravity->weightless_spans += span->rows >= LEAST_ROWS && deviation > RESTLESS_SHARE * size &&
                                 length < AIMLESS_SHARE * size &&
                                 gravity->rate_sum < TUMBLING_RADPS * span->rows;
    gravity->calm_spans += calm;
    gravity->calm_size_sum += calm ? size : 0.0;
    /* Turning shortens the mean vector, and shaking lengthens the mean size. */
    gravity->rough_size_sum += deviation < RESTLESS_SHARE * size ? size : sqrt(length * size);
    gravity->accels = (log_span){0};
    gravity->rate_sum = 0.0;
}

static void close_turn_span(log_turn_evidence *turns, vec3 up) {
    const vec3 seen = difference(up, turns->start_up);
    turns->spans++;
    turns->gyro_sum = vec3_add(turns->gyro_sum, turns->turn);
    turns->accel_sum = vec3_add(turns->accel_sum, seen);
    turns->gyro_squares += vec3_dot(turns->turn, turns->turn);
    turns->accel_squares += vec3_dot(seen, seen);
    turns->products += vec3_dot(turns->turn, seen);

    const log_span *span = &turns->rates;
    const double squares = span->square_sum - vec3_dot(span->sum, span->sum) / span->rows;
    turns->rough_spans += turns->change_square_sum >= 0.5 * squares;
    if (span->rows >= LEAST_ROWS && 2.0 * turns->changes > span->rows && squares > 0.0) {
        const double noise = sqrt(squares / (3.0 * (span->rows - 1.0)));
        turns->least_noise = turns->least_noise > 0.0 ? fmin(turns->least_noise, noise) : noise;
    }
}

static void compare_turns(log_turn_evidence *turns, vec3 up, vec3 rate, double size,
                          double step_s) {
    const vec3 tilting = vec3_cross(up, rate);
    const vec3 change = difference(rate, turns->last_rate);
    turns->last_rate = rate;
    turns->tilting_squares += vec3_dot(tilting, tilting);
    if (turns->rows++ > 0.0 && step_s < LONGEST_STEP_S) {
        add_to_span(&turns->rates, rate, size, step_s);
        turns->turn = vec3_add_scaled(turns->turn, step_s, tilting);
        turns->change_square_sum += vec3_dot(change, change);
        turns->changes += vec3_dot(change, change) > 0.0;
        if (turns->rates.seconds < TURN_SPAN_S) {
            return;
        }
        close_turn_span(turns, up);
    }
    turns->rates = (log_span){0};
    turns->start_up = up;
    turns->turn = (vec3){0};
    turns->change_square_sum = 0.0;
    turns->changes = 0.0;
}

void log_evidence_add(log_evidence *evidence, vec3 accel, vec3 rate, double step_s) {
    const double size = vec3_length(accel);
    const double rate_size = vec3_length(rate);
    evidence->uncompared_s += step_s;
    if (!isfinite(size) || size == 0.0) {
        return;
    }
    log_gravity_evidence *gravity = &evidence->gravity;
    add_to_span(&gravity->accels, accel, size, step_s);
    if (isfinite(rate_size)) {
        gravity->rate_sum += rate_size;
        compare_turns(&evidence->turns, vec3_scale(1.0 / size, accel), rate, rate_size,
                      evidence->uncompared_s);
        evidence->uncompared_s = 0.0;
    }
    if (gravity->accels.seconds >= GRAVITY_SPAN_S) {
        close_gravity_span(gravity);
    }
}

/* A log that is shorter than a span is judged by what it has. */
static log_gravity_evidence closed(const log_evidence *evidence) {
    log_gravity_evidence gravity = evidence->gravity;
    if (gravity.spans == 0 && gravity.accels.rows > 0.0) {
        close_gravity_span(&gravity);
    }
    return gravity;
}

double log_evidence_gravity(const log_evidence *evidence) {
    const log_gravity_evidence gravity = closed(evidence);
    if (gravity.calm_spans > 0) {
        return gravity.calm_size_sum / (double)gravity.calm_spans;
    }
    return gravity.spans > 0 ? gravity.rough_size_sum / (double)gravity.spans : 0.0;
}

bool log_evidence_is_weightless(const log_evidence *evidence) {
    const log_gravity_evidence gravity = closed(evidence);
    return (double)gravity.weightless_spans > WEIGHTLESS_SHARE * (double)gravity.spans;
}

log_turn_fit log_evidence_fit_turns(const log_evidence *evidence) {
    const log_turn_evidence *turns = &evidence->turns;
    const double n = turns->spans;
    if (n == 0.0) {
        return (log_turn_fit){0};
    }
    log_turn_fit fit = {.accel_turn_rad = sqrt(turns->accel_squares / n),
                        .tilting_rate = sqrt(turns->tilting_squares / turns->rows)};
    fit.gyro_turns_far_more =
        fit.tilting_rate > SUSPECT_RATE_RADPS &&
        sqrt(turns->gyro_squares / n) > SUSPECT_TURN_RATIO * fit.accel_turn_rad;

    /* Taking off the means takes off the gyro's bias. */
    const double gyro = turns->gyro_squares - vec3_dot(turns->gyro_sum, turns->gyro_sum) / n;
    const double accel = turns->accel_squares - vec3_dot(turns->accel_sum, turns->accel_sum) / n;
    const double both = turns->products - vec3_dot(turns->gyro_sum, turns->accel_sum) / n;
    if (n >= LEAST_SPANS && gyro > 0.0 && accel > n * LEAST_TURN_RAD * LEAST_TURN_RAD) {
        fit.radps_per_unit = both / gyro;
        fit.correlation = both / sqrt(gyro * accel);
    }
    return fit;
}
