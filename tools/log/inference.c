#include "log/inference.h"

#include "log/evidence.h"
#include "log/stamp.h"
#include "log/unit_check.h"
#include "support/array.h"
#include "support/units.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define G UNICYCLE_MPS2_PER_G
#define DEG UNICYCLE_RAD_PER_DEG

/* The periods at which an IMU is logged. They span more than the factor of 1000 between units. */
#define SHORTEST_PERIOD_S 1.1e-4
#define LONGEST_PERIOD_S 1.1
#define LONGEST_TICKED_PERIOD_S 0.2
/* The years 2001 to 2100. */
#define FIRST_EPOCH_S 1e9
#define LAST_EPOCH_S 4.1e9

#define GRAVITY_FACTOR 1.15
#define SHAKEN_GRAVITY_FACTOR 1.6
#define TURN_FACTOR 3.0 /* accelerations bend the fit, but degrees are 57 times off */
#define COUNTS_FACTOR 1.07
#define LOOSE_CORRELATION 0.5
#define TIGHT_CORRELATION 0.9
#define STILL_TURN_RAD 0.03
#define RADPS_NOISE 0.008 /* MEMS gyros have less in rad/s, and more in degrees a second */

typedef struct candidate {
    double scale;
    const char *name;
} candidate;

static const candidate time_units[] = {{1.0, "s"}, {1e-3, "ms"}, {1e-6, "us"}, {1e-9, "ns"}};
static const candidate tick_units[] = {{1e-4, "10000/s"}, {1e-6, "us"}};
static const candidate accel_units[] = {
    {G, "g"},
    {1.0, "mps2"},
    {G / 1000, "mg"},
    {0.01, "100/mps2"},
    {G / 256, "256/g"},
    {G / 512, "512/g"},
    {G / 1024, "1024/g"},
    {G / 2048, "2048/g"},
    {G / 4096, "4096/g"},
    {G / 8192, "8192/g"},
    {G / 16384, "16384/g"},
};
static const candidate gyro_units[] = {{1.0, "radps"}, {DEG, "degps"}};
static const candidate gyro_counts[] = {
    {DEG, "degps"},
    {DEG / 16.4, "16.4/degps"},
    {DEG / 32.8, "32.8/degps"},
    {DEG / 65.5, "65.5/degps"},
    {DEG / 131, "131/degps"},
    {DEG / 14.29, "14.29/degps"},
    {DEG / 28.57, "28.57/degps"},
    {DEG / 57.14, "57.14/degps"},
    {DEG / 114.3, "114.3/degps"},
};

void log_note(log_notes *notes, const char *format, ...) {
    if (notes->count < LOG_MAX_NOTES) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(notes->items[notes->count++].text, sizeof notes->items[0].text, format,
                  arguments);
        va_end(arguments);
    }
}

static bool is_open(const log_track *track, log_quantity quantity) {
    return track->file.table.header.unstated[quantity];
}

/* The candidate that is nearest to `scale`, if that is within `factor` of it. */
static const candidate *nearest(const candidate *units, size_t count, double scale, double factor) {
    const candidate *best = NULL;
    double least = log(factor);
    for (size_t i = 0; i < count && scale > 0.0; i++) {
        if (fabs(log(scale / units[i].scale)) < least) {
            least = fabs(log(scale / units[i].scale));
            best = &units[i];
        }
    }
    return best;
}

static void assume(log_track *track, log_quantity quantity, const candidate *unit,
                   const char *reason, log_notes *notes) {
    static const char *const words[LOG_QUANTITIES] = {"time", "accel", "gyro"};
    const log_table_names *names = &track->file.table.names;
    track->scales[quantity] = unit->scale;
    log_note(notes, "'%s' has no unit; assumed %s:%s, as %s", names->of[quantity], words[quantity],
             unit->name, reason);
}

static double stamp_s(const log_track *track, size_t row) {
    const double unit_s =
        is_open(track, LOG_QUANTITY_TIME) ? track->scales[LOG_QUANTITY_TIME] : 1.0;
    return (double)log_stamp_seconds(track->preview.rows[row].stamp, unit_s);
}

/* Goes through the gyro's rows, each with the acceleration of its time, in the files' own units. */
static log_evidence gather(const log_track *accel, const log_track *gyro) {
    log_evidence evidence = {0};
    log_clock clock = {0};
    double steps_s[LOG_CLOCK_MAX_STEPS];
    size_t at = 0;
    for (size_t first = 0; first < gyro->preview.count; first += LOG_CLOCK_MAX_STEPS) {
        const size_t count =
            (size_t)fmin((double)(gyro->preview.count - first), LOG_CLOCK_MAX_STEPS);
        for (size_t i = 0; i < count; i++) {
            steps_s[i] =
                first + i > 0 ? stamp_s(gyro, first + i) - stamp_s(gyro, first + i - 1) : 0.0;
        }
        log_clock_mend(&clock, steps_s, count);
        for (size_t i = 0; i < count; i++) {
            while (
                at + 1 < accel->preview.count &&
                (accel == gyro ? at < first + i : stamp_s(accel, at) < stamp_s(gyro, first + i))) {
                at++;
            }
            log_evidence_add(&evidence, vec3_load(accel->preview.rows[at].imu),
                             vec3_load(gyro->preview.rows[first + i].imu + LOG_IMU_GYRO),
                             fmax(steps_s[i], 0.0));
        }
    }
    return evidence;
}

typedef struct rate_census {
    bool whole; /* all are whole numbers, as counts are */
    bool zero;
    size_t beyond_radps;
} rate_census;

static rate_census count_rates(const log_track *gyro) {
    rate_census seen = {.whole = true, .zero = true};
    for (size_t i = 0; i < 3 * gyro->preview.count; i++) {
        const double rate = gyro->preview.rows[i / 3].imu[LOG_IMU_GYRO + i % 3];
        if (isfinite(rate)) {
            seen.whole &= rate == floor(rate);
            seen.zero &= rate == 0.0;
            seen.beyond_radps += fabs(rate) > LOG_GYRO_RANGE_RADPS;
        }
    }
    return seen;
}

/* The gyro's unit by the accelerometer's turning alone, or null. */
static const candidate *unit_by_turning(const log_track *gyro, log_turn_fit fit) {
    if (!is_open(gyro, LOG_QUANTITY_GYRO)) {
        return fit.correlation > LOOSE_CORRELATION
                   ? nearest(gyro_units, 1, fit.radps_per_unit, TURN_FACTOR)
                   : NULL;
    }
    if (count_rates(gyro).whole) {
        return fit.correlation > TIGHT_CORRELATION
                   ? nearest(gyro_counts, COUNT_OF(gyro_counts), fit.radps_per_unit, COUNTS_FACTOR)
                   : NULL;
    }
    const double factor = fit.correlation > TIGHT_CORRELATION ? 2.0 : TURN_FACTOR;
    return fit.correlation > LOOSE_CORRELATION
               ? nearest(gyro_units, COUNT_OF(gyro_units), fit.radps_per_unit, factor)
               : NULL;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The mean step of the first rows, without the few that are far longer than the rest. */
static double usual_step(const log_preview *preview) {
    double steps[LOG_CLOCK_MAX_STEPS] = {0};
    size_t count = 0;
    size_t rows = 0;
    for (; rows + 1 < preview->count && count < LOG_CLOCK_MAX_STEPS; rows++) {
        steps[count] = (double)(preview->rows[rows + 1].stamp - preview->rows[rows].stamp);
        count += steps[count] > 0.0;
    }
    qsort(steps, count, sizeof *steps, ascending);
    double sum = 0.0;
    for (size_t i = 0; i < count; i++) {
        sum += fmin(steps[i], steps[count * 9 / 10]);
    }
    return count > 0 ? sum / (double)rows : 0.0;
}

/* Of the units that give a likely rate, keeps those that give a likely date, or a gyro that fits.
 */
static const candidate *find_time_unit(log_track *track, double step, const char **reason) {
    const bool ticks = track->file.table.header.ticks;
    const candidate *units = ticks ? tick_units : time_units;
    const candidate *likely[COUNT_OF(time_units)];
    size_t count = 0;
    for (size_t i = 0; i < (ticks ? COUNT_OF(tick_units) : COUNT_OF(time_units)); i++) {
        const double period_s = step * units[i].scale;
        if (period_s > SHORTEST_PERIOD_S &&
            period_s < (ticks ? LONGEST_TICKED_PERIOD_S : LONGEST_PERIOD_S)) {
            likely[count++] = &units[i];
        }
    }
    *reason = "only that gives a likely rate";
    if (count < 2) {
        return count == 1 ? likely[0] : NULL;
    }
    const candidate *found = NULL;
    for (size_t i = 0; i < count; i++) {
        track->scales[LOG_QUANTITY_TIME] = likely[i]->scale;
        const double start_s = stamp_s(track, 0);
        if (start_s > FIRST_EPOCH_S && start_s < LAST_EPOCH_S) {
            *reason = "that gives a likely date";
            return likely[i];
        }
        const log_evidence evidence = gather(track, track);
        if (unit_by_turning(track, log_evidence_fit_turns(&evidence))) {
            if (found) {
                return NULL;
            }
            found = likely[i];
        }
    }
    *reason = "the gyro then fits the accelerometer's turning";
    return found;
}

/* A counter shows where rows were lost. One that does not count the rows is left out. */
static void time_by_rate(log_track *track, double step, log_notes *notes) {
    log_table *table = &track->file.table;
    const double rate_hz = log_table_rate_hz(table);
    if (table->header.counts && step < 0.9) {
        table->header.counts = false;
        log_header_assign(&table->header, LOG_NO_CELL, LOG_TIME, 1.0);
        for (size_t i = 0; i < track->preview.count; i++) {
            track->preview.rows[i].stamp = (double)i / rate_hz;
        }
        track->file.last_stamp = track->last_count = track->wrapped = 0.0;
    }
    if (table->header.counts) {
        track->scales[LOG_QUANTITY_TIME] = 1.0 / (rate_hz * round(step));
    }
    if (table->given_rate_hz == 0.0) {
        log_note(notes, "the rows are taken at %g Hz, as the file's title says", rate_hz);
    }
}

static bool infer_time(log_track *track, log_notes *notes, unicycle_error *error) {
    const log_table *table = &track->file.table;
    const double step = usual_step(&track->preview);
    track->scales[LOG_QUANTITY_TIME] = 1.0;
    if (table->header.counts || log_file_is_spaced_by_rate(&track->file)) {
        time_by_rate(track, step, notes);
        return true;
    }
    /* Stamps that do not advance get an error of their own. */
    if (!is_open(track, LOG_QUANTITY_TIME) || table->saw_clock_time || step == 0.0) {
        return true;
    }
    const char *reason = NULL;
    const candidate *unit = find_time_unit(track, step, &reason);
    const bool was_seconds =
        table->header.own_names &&
        log_field_find(table->names.of[0], strlen(table->names.of[0])).column == LOG_TIME;
    track->scales[LOG_QUANTITY_TIME] = 1.0;
    if (unit && !(was_seconds && unit->scale == 1.0)) {
        assume(track, LOG_QUANTITY_TIME, unit, reason, notes);
    }
    return unit || was_seconds ||
           unicycle_fail(error,
                         "%s: '%s' has no unit, and its steps of %.6g do not tell; give --columns "
                         "time:s, time:ms, time:us or time:ns, or --rate HZ",
                         track->file.name, table->names.of[LOG_QUANTITY_TIME], step);
}

static bool infer_accel(log_track *track, log_notes *notes, unicycle_error *error) {
    log_evidence evidence = gather(track, track);
    const double size = log_evidence_gravity(&evidence);
    const candidate *unit = nearest(accel_units, COUNT_OF(accel_units), G / size, GRAVITY_FACTOR);
    if (!unit && evidence.gravity.calm_spans == 0 && !log_evidence_is_weightless(&evidence)) {
        unit = nearest(accel_units, 2, G / size, SHAKEN_GRAVITY_FACTOR); /* g and m/s^2 */
    }
    const char *name = track->file.table.names.of[LOG_QUANTITY_ACCEL];
    if (unit) {
        char reason[64];
        snprintf(reason, sizeof reason, "gravity reads %.5g", size);
        assume(track, LOG_QUANTITY_ACCEL, unit, reason, notes);
        return true;
    }
    if (size > 0.0 && (size < LOG_LEAST_GRAVITY || log_evidence_is_weightless(&evidence))) {
        return unicycle_fail(error, "%s: %s", track->file.name, LOG_NO_GRAVITY);
    }
    return unicycle_fail(error,
                         "%s: '%s' has no unit, and gravity reads %.5g, which fits none; if it is "
                         "there, give --columns accel:mps2, accel:g, or the counts as accel:%.5g/g",
                         track->file.name, name, size, size);
}

static const candidate *find_gyro_unit(const log_track *gyro, const log_evidence *evidence,
                                       const char **reason) {
    const log_turn_fit fit = log_evidence_fit_turns(evidence);
    const log_turn_evidence *turns = &evidence->turns;
    const rate_census rates = count_rates(gyro);
    const candidate *unit = unit_by_turning(gyro, fit);
    *reason = "that fits the accelerometer's turning";
    if (unit || (!rates.zero && (rates.whole || fit.correlation > TIGHT_CORRELATION))) {
        return unit;
    }
    if (fit.gyro_turns_far_more) {
        *reason = "the accelerometer would show a turn of so many rad/s";
        const bool rests =
            fit.accel_turn_rad < STILL_TURN_RAD && 2.0 * turns->rough_spans > turns->spans;
        return rests || rates.beyond_radps > 3 ? &gyro_units[1] : NULL;
    }
    *reason = rates.zero ? "it is always 0" : "no gyro is so quiet in degrees a second";
    const bool quiet = turns->least_noise > 0.0 && turns->least_noise < RADPS_NOISE;
    return rates.zero || (quiet && rates.beyond_radps == 0) ? &gyro_units[0] : NULL;
}

static bool infer_gyro(const log_track *accel, log_track *gyro, log_notes *notes,
                       unicycle_error *error) {
    const log_evidence evidence = gather(accel, gyro);
    const char *reason = NULL;
    const candidate *unit = find_gyro_unit(gyro, &evidence, &reason);
    if (unit) {
        assume(gyro, LOG_QUANTITY_GYRO, unit, reason, notes);
        return true;
    }
    const log_turn_fit fit = log_evidence_fit_turns(&evidence);
    char hint[96] = "";
    if (fit.correlation > LOOSE_CORRELATION) {
        snprintf(hint, sizeof hint, " (the accelerometer's turning suggests about %.3g/degps)",
                 DEG / fit.radps_per_unit);
    }
    return unicycle_fail(error,
                         "%s: '%s' has no unit, and the data do not tell; give --columns "
                         "gyro:radps, gyro:degps, or the counts as gyro:131/degps%s",
                         gyro->file.name, gyro->file.table.names.of[LOG_QUANTITY_GYRO], hint);
}

/* A log in the project's own names opens, whatever other columns it has. */
static bool do_without(const log_track *track, const unicycle_error *error, log_notes *notes) {
    if (track->file.table.header.own_names) {
        log_note(notes, "left out, since %s",
                 error->text + strlen(track->file.name) + strlen(": "));
    }
    return track->file.table.header.own_names;
}

bool log_infer_units(log_track *accel, log_track *gyro, log_notes *notes, unicycle_error *error) {
    if (!infer_time(accel, notes, error) || (gyro != accel && !infer_time(gyro, notes, error))) {
        return false;
    }
    const size_t last = gyro->preview.count - 1;
    if (last >= 2 && is_open(gyro, LOG_QUANTITY_GYRO) && usual_step(&gyro->preview) == 0.0) {
        return unicycle_fail(error, "%s: %s", gyro->file.name, LOG_NO_ADVANCE);
    }
    return (!is_open(accel, LOG_QUANTITY_ACCEL) || infer_accel(accel, notes, error) ||
            do_without(accel, error, notes)) &&
           (!is_open(gyro, LOG_QUANTITY_GYRO) || infer_gyro(accel, gyro, notes, error) ||
            do_without(gyro, error, notes));
}
