#include "log/scan.h"

#include "common/progress.h"

log_reader *log_open_for_imus(const log_input *input, unicycle_error *error) {
    log_reader *reader = log_open(input, error);
    if (reader && log_imu_count(reader) == 0) {
        const char *advice = log_names(reader)->advice.text;
        if (log_has(reader, LOG_IMU(0) + LOG_IMU_GYRO)) {
            advice = "if they are in another file, give both";
        }
        unicycle_fail(error, "%s: the log has no accelerations; %s", log_name(reader),
                      advice[0] != '\0' ? advice : "record the raw stream");
        log_close(reader);
        return NULL;
    }
    return reader;
}

static void print_notes(const log_reader *reader, const char *kind, const log_notes *notes) {
    for (size_t i = 0; i < notes->count; i++) {
        fprintf(stderr, "%s: %s: %s\n", kind, log_name(reader), notes->items[i].text);
    }
}

void log_warn_of_gaps(const log_reader *reader) {
    const log_summary *summary = log_summarise(reader);
    if (summary->gaps > 0) {
        fprintf(stderr,
                "warning: %s: time jumps %zu %s, by up to %.3g s; rows were lost there, or the "
                "clock was set\n",
                log_name(reader), summary->gaps, summary->gaps == 1 ? "time" : "times",
                summary->longest_gap_s);
    }
}

bool log_scan(log_reader *reader, log_visitor *visit, void *context, unicycle_error *error) {
    progress_bar bar = progress_start("reading");
    log_row row;
    unicycle_read_result result;
    while ((result = log_next(reader, &row, error)) == UNICYCLE_READ_OK) {
        visit(context, &row);
        progress_update(&bar, log_fraction_read(reader));
    }
    progress_clear(&bar);
    print_notes(reader, "note", &log_summarise(reader)->assumptions);
    if (result == UNICYCLE_READ_END) {
        print_notes(reader, "warning", &log_summarise(reader)->warnings);
    }
    return result == UNICYCLE_READ_END;
}

bool log_fits_robot(const log_reader *reader, const unicycle_robot *robot, unicycle_error *error) {
    for (size_t imu = robot ? robot->imu_count : UNICYCLE_MAX_IMUS; imu < UNICYCLE_MAX_IMUS;
         imu++) {
        if (log_summarise(reader)->filled[LOG_IMU(imu)]) {
            return unicycle_fail(error,
                                 "%s: the log has an IMU %zu, but the robot '%s' has only %zu",
                                 log_name(reader), imu + 1, robot->name, robot->imu_count);
        }
    }
    return true;
}
