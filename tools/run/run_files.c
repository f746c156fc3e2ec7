#include "run/run_files.h"

#include "report/report.h"
#include "support/array.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* --save may replace the file of --load: that is how learning carries on from run to run. */
static bool spare_inputs(const run_paths *paths, unicycle_error *error) {
    const char *const outputs[] = {paths->save, paths->flash, paths->log, paths->capture,
                                   paths->report};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        if (!unicycle_output_spares(outputs[i], paths->firmware, error) ||
            !unicycle_output_spares(outputs[i], paths->robot, error) ||
            !unicycle_output_spares(outputs[i], paths->design, error) ||
            (i > 0 && !unicycle_output_spares(outputs[i], paths->load, error))) {
            return false;
        }
    }
    return true;
}

static bool keep_apart(const run_files *files, unicycle_error *error) {
    const unicycle_output_file *const outputs[] = {&files->settings, &files->flash, &files->log,
                                                   &files->capture, &files->report};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        for (size_t j = 0; j < i; j++) {
            if (!unicycle_outputs_apart(outputs[j], outputs[i], error)) {
                return false;
            }
        }
    }
    return true;
}

static bool open_if_asked(unicycle_output_file *file, const char *path, unicycle_error *error) {
    return !path || unicycle_output_open(file, path, error);
}

static bool open_scratch_log(run_files *files, unicycle_error *error) {
    const char *folder = getenv("TMPDIR");
    folder = folder && folder[0] ? folder : "/tmp";
    snprintf(files->log_path, sizeof files->log_path, "%s/unicycle-log-XXXXXX", folder);
    const int descriptor = mkstemp(files->log_path);
    if (descriptor < 0) {
        return unicycle_fail(error, "%s: cannot write: %s", folder, strerror(errno));
    }
    close(descriptor);
    files->log_is_scratch = true;
    return unicycle_output_open(&files->log, files->log_path, error);
}

static bool provide_log_for_report(run_files *files, unicycle_error *error) {
    const unicycle_output_file *log = &files->log;
    if (!log->stream) {
        return open_scratch_log(files, error);
    }
    snprintf(files->log_path, sizeof files->log_path, "%s", log->path);
    return log->temporary_path ||
           unicycle_fail(error, "%s: with --report, the log has to be an ordinary file", log->path);
}

bool run_files_open(run_files *files, const run_paths *paths, unicycle_error *error) {
    return spare_inputs(paths, error) && open_if_asked(&files->settings, paths->save, error) &&
           open_if_asked(&files->flash, paths->flash, error) &&
           open_if_asked(&files->log, paths->log, error) &&
           open_if_asked(&files->capture, paths->capture, error) &&
           open_if_asked(&files->report, paths->report, error) &&
           (!paths->report || provide_log_for_report(files, error)) && keep_apart(files, error);
}

static bool commit_report(run_files *files, const unicycle_robot *robot, unicycle_error *error) {
    const report_source source = {{.paths = {files->log_path}}, "Simulated run", robot};
    cJSON *summary = report_write(&source, &files->report, error);
    const bool written = summary != NULL;
    cJSON_Delete(summary);
    return written;
}

bool run_files_commit_records(run_files *files, const unicycle_robot *robot,
                              unicycle_error *error) {
    const bool logged = !files->log.stream || unicycle_output_commit(&files->log, error);
    const bool captured = !files->capture.stream || unicycle_output_commit(&files->capture, error);
    return logged && captured && (!files->report.stream || commit_report(files, robot, error));
}

void run_files_close(run_files *files) {
    unicycle_output_discard(&files->settings);
    unicycle_output_discard(&files->flash);
    unicycle_output_discard(&files->log);
    unicycle_output_discard(&files->capture);
    unicycle_output_discard(&files->report);
    if (files->log_is_scratch) {
        unlink(files->log_path);
    }
}
