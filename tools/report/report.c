#include "report/report.h"

#include "log/estimator.h"
#include "log/scan.h"
#include "report/file_notes.h"
#include "report/json_text.h"
#include "report/page.h"
#include "report/warnings.h"
#include "support/array.h"
#include "support/units.h"

#include <math.h>
#include <stdlib.h>

typedef struct analysis {
    log_reader *reader;
    log_estimator *estimator; /* only for a log without angles of its own */
    signal_source source;
    log_stats sums;
    event_finder events;
    envelope *thinned_signals;
    envelope *thinned_events;
    double start_s;
} analysis;

static bool start(analysis *work, const report_source *source, unicycle_error *error) {
    work->reader = log_open(&source->log, error);
    if (!work->reader) {
        return false;
    }
    if (!log_has(work->reader, LOG_ROLL) && !log_has(work->reader, LOG_PITCH) &&
        log_imu_count(work->reader) > 0) {
        work->estimator = log_estimator_create(LOG_METHOD_DEFAULT, source->robot, 0, error);
        if (!work->estimator) {
            return false;
        }
    }
    signal_source_init(&work->source, source->robot);
    work->sums.robot = source->robot;
    work->events = event_finder_start();
    work->thinned_signals = envelope_create(SIGNALS);
    work->thinned_events = envelope_create(EVENT_KINDS);
    return (work->thinned_signals && work->thinned_events) || unicycle_fail(error, "out of memory");
}

static void take_row(void *context, const log_row *row) {
    analysis *work = context;
    signal_row signals = {0};
    signal_source_step(&work->source, row, &signals);
    if (work->estimator) {
        const log_tilt tilt = log_estimator_step(work->estimator, row);
        signals.values[LOG_ROLL] = tilt.angles_rad.roll;
        signals.values[LOG_PITCH] = tilt.angles_rad.pitch;
    }
    signal_source_unwrap(&work->source, &signals);
    if (work->sums.rows == 0) {
        work->start_s = row->values[LOG_TIME];
    }
    signals.values[LOG_TIME] = work->start_s + row->elapsed_s; /* carries on through a reboot */
    log_stats_add(&work->sums, row, &signals);
    event_finder_step(&work->events, row, signals.values[LOG_TIME]);
    envelope_add(work->thinned_signals, signals.values);
    envelope_add(work->thinned_events, work->events.now_s);
}

static double error_rad(const log_stats_tilt *tilt) {
    return hypot(log_stats_rms(&tilt->errors[UNICYCLE_ROLL]),
                 log_stats_rms(&tilt->errors[UNICYCLE_PITCH]));
}

static double deviation_deg(const log_stats_tilt *tilt, size_t axis) {
    return log_stats_deviation(&tilt->angles[axis]) / UNICYCLE_RAD_PER_DEG;
}

/* A figure that the log cannot give is NaN here, and null in the JSON. */
static void add_figures(cJSON *summary, const analysis *work) {
    const log_summary *read = log_summarise(work->reader);
    const log_stats *sums = &work->sums;
    const log_stats_wheel *reaction = &sums->wheels[UNICYCLE_REACTION];
    const log_stats_wheel *rolling = &sums->wheels[UNICYCLE_ROLLING];
    const double *events = work->events.counts;
    const double negative_share =
        sums->covariance_rows > 0
            ? (double)sums->negative_covariance_rows / (double)sums->covariance_rows
            : NAN;
    const struct {
        const char *name;
        double value;
    } figures[] = {
        {"rows", (double)read->rows},
        {"start_s", work->start_s},
        {"end_s", work->start_s + read->duration_s},
        {"duration_s", read->duration_s},
        {"armed_s", read->filled[LOG_ARMED] ? sums->armed_s : NAN},
        {"roll_std_rad", log_stats_deviation(&sums->all.angles[UNICYCLE_ROLL])},
        {"pitch_std_rad", log_stats_deviation(&sums->all.angles[UNICYCLE_PITCH])},
        {"estimate_error_rad", error_rad(&sums->all)},
        {"negative_covariance_share", negative_share},
        {"falls", read->filled[LOG_FALLS] ? events[EVENT_FALL] : NAN},
        {"faults", read->filled[LOG_FAULTS] ? events[EVENT_FAULT] : NAN},
        {"gaps", events[EVENT_GAP]},
        {"reboots", (double)read->reboots},
        {"skipped_rows", (double)read->skipped.count},
        {"roll_std_deg", deviation_deg(&sums->all, UNICYCLE_ROLL)},
        {"pitch_std_deg", deviation_deg(&sums->all, UNICYCLE_PITCH)},
        {"estimate_error_deg", error_rad(&sums->all) / UNICYCLE_RAD_PER_DEG},
        {"armed_roll_std_deg", deviation_deg(&sums->armed, UNICYCLE_ROLL)},
        {"armed_pitch_std_deg", deviation_deg(&sums->armed, UNICYCLE_PITCH)},
        {"armed_estimate_error_deg", error_rad(&sums->armed) / UNICYCLE_RAD_PER_DEG},
        {"reaction_chatter_s", read->filled[LOG_REACTION_DUTY]
                                   ? log_stats_unrest(sums, UNICYCLE_REACTION)->chatter_s
                                   : NAN},
        {"rolling_chatter_s", read->filled[LOG_ROLLING_DUTY]
                                  ? log_stats_unrest(sums, UNICYCLE_ROLLING)->chatter_s
                                  : NAN},
        {"reaction_dead_band_duty", dead_band_duty(&reaction->dead_band)},
        {"rolling_dead_band_duty", dead_band_duty(&rolling->dead_band)},
        {"gyro_clipped_rows", (double)read->clipped_rows[LOG_CLIPPED_GYRO]},
        {"accel_clipped_rows", (double)read->clipped_rows[LOG_CLIPPED_ACCEL]},
    };
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        cJSON_AddNumberToObject(summary, figures[i].name, figures[i].value);
    }
}

static cJSON *summarise(const analysis *work, const report_source *source) {
    const log_summary *read = log_summarise(work->reader);
    cJSON *summary = cJSON_CreateObject();
    cJSON_AddItemToObject(summary, "title", sentence("%s", source->title));
    cJSON_AddItemToObject(summary, "robot",
                          source->robot ? sentence("%s", source->robot->name) : cJSON_CreateNull());
    add_figures(summary, work);
    cJSON_AddBoolToObject(summary, "angles_recomputed", work->estimator != NULL);
    cJSON_AddItemToObject(summary, "warnings", warnings_about_robot(&work->sums, &work->events));
    cJSON_AddItemToObject(summary, "file_warnings", file_sentences(&read->warnings));
    cJSON_AddItemToObject(summary, "assumptions", file_sentences(&read->assumptions));
    cJSON_AddItemToObject(summary, "unknown_columns",
                          file_unknown_columns(log_names(work->reader)));
    return summary;
}

cJSON *report_write(const report_source *source, unicycle_output_file *page,
                    unicycle_error *error) {
    analysis work = {0};
    cJSON *summary = NULL;
    if (start(&work, source, error) && log_scan(work.reader, take_row, &work, error) &&
        log_fits_robot(work.reader, source->robot, error)) {
        summary = summarise(&work, source);
        if (!page_write(page->stream, summary, work.thinned_signals, work.thinned_events, error) ||
            !unicycle_output_commit(page, error)) {
            cJSON_Delete(summary);
            summary = NULL;
        }
    }
    free(work.thinned_signals);
    free(work.thinned_events);
    log_estimator_destroy(work.estimator);
    log_close(work.reader);
    return summary;
}
