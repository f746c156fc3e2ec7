#include "run/files.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct full_path {
    char text[2 * PATH_MAX];
} full_path;

/* A file that does not exist yet has no real path, but its folder has. */
static full_path resolve(const char *path) {
    full_path full;
    if (realpath(path, full.text) == NULL) {
        char folder[PATH_MAX];
        const char *name = strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
        snprintf(full.text, sizeof full.text, "%.*s.", (int)(name - path), path);
        const bool found = realpath(full.text, folder) != NULL;
        snprintf(full.text, sizeof full.text, "%s/%s", found ? folder : path, name);
    }
    return full;
}

static bool keep_apart(const char *const *outputs, size_t count, unicycle_error *error) {
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; outputs[i] != NULL && j < i; j++) {
            const full_path first = resolve(outputs[i]);
            const full_path second = resolve(outputs[j] != NULL ? outputs[j] : "");
            if (strcmp(first.text, second.text) == 0) {
                return unicycle_fail(error, "%s: two outputs would share this file", outputs[i]);
            }
        }
    }
    return true;
}

/* --save may replace the file of --load: that is how learning carries on from run to run. */
static bool check_paths(const board_request *request, unicycle_error *error) {
    const char *const outputs[] = {request->save_path, request->flash_path, request->log_path,
                                   request->capture_path, request->report_path};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        if (!unicycle_output_spares(outputs[i], request->firmware_path, error) ||
            !unicycle_output_spares(outputs[i], request->robot_path, error) ||
            (i > 0 && !unicycle_output_spares(outputs[i], request->load_path, error))) {
            return false;
        }
    }
    return keep_apart(outputs, COUNT_OF(outputs), error);
}

static bool open_if_asked(unicycle_output_file *file, const char *path, unicycle_error *error) {
    return path == NULL || unicycle_output_open(file, path, error);
}

bool board_files_open(board_files *files, const board_request *request, unicycle_error *error) {
    return check_paths(request, error) &&
           open_if_asked(&files->settings, request->save_path, error) &&
           open_if_asked(&files->flash, request->flash_path, error) &&
           open_if_asked(&files->log, request->log_path, error) &&
           open_if_asked(&files->capture, request->capture_path, error) &&
           run_report_open(&files->report, request->report_path, &files->log, error);
}

bool board_files_commit_records(board_files *files, const unicycle_robot *robot,
                                unicycle_error *error) {
    const bool logged = files->log.stream == NULL || unicycle_output_commit(&files->log, error);
    const bool captured =
        files->capture.stream == NULL || unicycle_output_commit(&files->capture, error);
    return logged && captured && run_report_commit(&files->report, robot, error);
}

void board_files_close(board_files *files) {
    unicycle_output_discard(&files->settings);
    unicycle_output_discard(&files->flash);
    unicycle_output_discard(&files->log);
    unicycle_output_discard(&files->capture);
    run_report_close(&files->report);
}

bool flash_image_read(const char *path, uint8_t flash[FLASH_BYTES], unicycle_error *error) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return errno == ENOENT || unicycle_fail(error, "%s: %s", path, strerror(errno));
    }
    const bool whole = fread(flash, 1, FLASH_BYTES, file) == FLASH_BYTES && getc(file) == EOF;
    fclose(file);
    return whole ||
           unicycle_fail(error, "%s: not a flash image, which has %d bytes", path, FLASH_BYTES);
}
