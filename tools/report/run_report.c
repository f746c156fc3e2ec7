#include "report/run_report.h"

#include "report/report.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool open_scratch_log(run_report *report, unicycle_output_file *log, unicycle_error *error) {
    const char *folder = getenv("TMPDIR");
    folder = folder && folder[0] ? folder : "/tmp";
    snprintf(report->log_path, sizeof report->log_path, "%s/unicycle-log-XXXXXX", folder);
    const int descriptor = mkstemp(report->log_path);
    if (descriptor < 0) {
        return unicycle_fail(error, "%s: cannot write: %s", folder, strerror(errno));
    }
    close(descriptor);
    report->log_is_scratch = true;
    return unicycle_output_open(log, report->log_path, error);
}

bool run_report_open(run_report *report, const char *path, unicycle_output_file *log,
                     unicycle_error *error) {
    if (!path) {
        return true;
    }
    if (!unicycle_output_open(&report->page, path, error)) {
        return false;
    }
    if (!log->stream) {
        return open_scratch_log(report, log, error);
    }
    snprintf(report->log_path, sizeof report->log_path, "%s", log->path);
    return log->temporary_path ||
           unicycle_fail(error, "%s: with --report, the log has to be an ordinary file", log->path);
}

bool run_report_commit(run_report *report, const unicycle_robot *robot, unicycle_error *error) {
    if (!report->page.stream) {
        return true;
    }
    const report_source source = {report->log_path, "Simulated run", robot};
    cJSON *summary = report_write(&source, &report->page, error);
    const bool written = summary != NULL;
    cJSON_Delete(summary);
    return written;
}

void run_report_close(run_report *report) {
    unicycle_output_discard(&report->page);
    if (report->log_is_scratch) {
        unlink(report->log_path);
    }
}
