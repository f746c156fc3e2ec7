#include "log/scan.h"

#include "common/progress.h"

log_reader *log_open_for_imus(const char *path, unicycle_error *error) {
    log_reader *reader = log_open(path, error);
    if (reader && log_imu_count(reader) == 0) {
        unicycle_fail(error,
                      "%s: the log has no accelerations; it needs the columns ax_mps2, ay_mps2 "
                      "and az_mps2, or imu1_ax_mps2 and so on, or AX1 to AZ1 in g",
                      path);
        log_close(reader);
        return NULL;
    }
    return reader;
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
    if (result == UNICYCLE_READ_END) {
        log_print_warnings(reader, stderr);
    }
    return result == UNICYCLE_READ_END;
}

bool log_fits_robot(const log_reader *reader, const char *path, const unicycle_robot *robot,
                    unicycle_error *error) {
    for (size_t imu = robot ? robot->imu_count : UNICYCLE_MAX_IMUS; imu < UNICYCLE_MAX_IMUS;
         imu++) {
        if (log_summarise(reader)->filled[LOG_IMU(imu)]) {
            return unicycle_fail(error,
                                 "%s: the log has an IMU %zu, but the robot '%s' has only %zu",
                                 path, imu + 1, robot->name, robot->imu_count);
        }
    }
    return true;
}
