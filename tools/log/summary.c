#include "log/summary.h"

#include <math.h>

void log_summary_add(log_summary *summary, const log_row *row) {
    summary->rows++;
    summary->reboots += row->rebooted;
    summary->duration_s += row->step_s;
    if (row->after_gap) {
        summary->gaps++;
        summary->longest_gap_s = fmax(summary->longest_gap_s, row->step_s);
    }
    for (size_t sensor = 0; sensor < 2; sensor++) {
        if (row->clipped[sensor] != 0 && summary->clipped_rows[sensor]++ == 0) {
            summary->first_clipped_line[sensor] = row->line;
        }
    }
    summary->downward_rows += row->values[LOG_IMU(0) + 2] < 0.0;
}

static const char *rows(size_t count) {
    return count == 1 ? "row" : "rows";
}

static void describe_trouble(log_notes *warnings, const log_trouble *trouble, const char *prefix,
                             const char *verb) {
    if (trouble->count > 0) {
        log_note(warnings, "%s%s %zu %s; the first is line %zu: %s", prefix, verb, trouble->count,
                 rows(trouble->count), trouble->first_line, trouble->first_cause.text);
    }
}

static void describe_clock(log_notes *warnings, const log_track *track, const char *prefix) {
    const log_clock *clock = &track->clock;
    if (clock->burst_rows > 0) {
        log_note(warnings,
                 "%sthe stamps of %zu rows come in bursts; the rows are taken as evenly spaced",
                 prefix, clock->burst_rows);
    }
    if (clock->mended_rows > 0) {
        log_note(warnings,
                 "%stime stands still or steps back a little at %zu %s, taken at the usual step",
                 prefix, clock->mended_rows, rows(clock->mended_rows));
    }
    if (clock->stalled_rows > 0) {
        log_note(warnings, "%stime does not advance at %zu %s; if the sensor ran, give --rate HZ",
                 prefix, clock->stalled_rows, rows(clock->stalled_rows));
    }
    if (track->file.untimed_rows > 0) {
        log_note(warnings,
                 "%s%zu rows have no time; they are spaced by their dt, which is too close if not "
                 "every tick was logged",
                 prefix, track->file.untimed_rows);
    }
}

void log_summary_describe_file(log_summary *summary, const log_track *track, const char *prefix) {
    const log_table *table = &track->file.table;
    describe_trouble(&summary->warnings, &track->file.skipped, prefix, "skipped");
    describe_trouble(&summary->warnings, &track->file.damaged, prefix,
                     "skipped unreadable cells in");
    describe_clock(&summary->warnings, track, prefix);
    if (table->other_instance_rows > 0) {
        log_note(&summary->warnings,
                 "%sa column tells several sensors apart; read the first, and left "
                 "out %zu rows of the others",
                 prefix, table->other_instance_rows);
    }
    for (log_quantity sensor = LOG_QUANTITY_ACCEL; sensor <= LOG_QUANTITY_GYRO; sensor++) {
        if (table->header.rivals[sensor]) {
            log_note(&summary->assumptions,
                     "%sof several such sensors, assumed the one of '%s'; --columns picks another",
                     prefix, table->names.of[sensor]);
        }
    }
}

void log_summary_describe_rows(log_summary *summary) {
    static const char *const sensors[2] = {"accelerometer", "gyro"};
    if (summary->reboots > 0) {
        log_note(&summary->warnings, "time goes back %zu %s, taken for a reboot", summary->reboots,
                 summary->reboots == 1 ? "time" : "times");
    }
    for (size_t sensor = 0; sensor < 2; sensor++) {
        const size_t count = summary->clipped_rows[sensor];
        if (count > 0) {
            log_note(&summary->warnings,
                     "the %s clips at the end of its range in %zu %s, from line %zu on; angles are "
                     "less sure there, so record with a wider range",
                     sensors[sensor], count, rows(count), summary->first_clipped_line[sensor]);
        }
    }
}
