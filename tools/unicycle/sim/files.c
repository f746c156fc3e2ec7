#include "sim/files.h"

#include "support/array.h"

#include <string.h>
#include <sys/stat.h>

/* --save may replace the file of --load: that is how learning carries on from run to run. */
static bool spare_inputs(const sim_request *request, unicycle_error *error) {
    const char *const outputs[] = {request->save_path, request->log_path, request->report_path};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        if (!unicycle_output_spares(outputs[i], request->robot_path, error) ||
            !unicycle_output_spares(outputs[i], request->design_path, error)) {
            return false;
        }
    }
    return unicycle_output_spares(request->log_path, request->load_path, error) &&
           unicycle_output_spares(request->report_path, request->load_path, error);
}

/* Looks up the folder of `path`, and returns the name within it. Null on failure. */
static const char *locate(const char *path, struct stat *folder) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    char folder_path[PATH_MAX];
    snprintf(folder_path, sizeof folder_path, "%.*s.", (int)(name - path), path);
    return stat(folder_path, folder) == 0 ? name : NULL;
}

/* The files need not exist yet, so it is their folders and names that are compared. */
static bool keep_apart(const unicycle_output_file *first, const unicycle_output_file *second,
                       unicycle_error *error) {
    if (!first->temporary_path || !second->temporary_path) {
        return true;
    }
    struct stat first_folder;
    struct stat second_folder;
    const char *first_name = locate(first->path, &first_folder);
    const char *second_name = locate(second->path, &second_folder);
    if (first_name && second_name && strcmp(first_name, second_name) == 0 &&
        first_folder.st_dev == second_folder.st_dev &&
        first_folder.st_ino == second_folder.st_ino) {
        return unicycle_fail(error, "%s: two outputs would share this file", first->path);
    }
    return true;
}

static bool open_if_asked(unicycle_output_file *file, const char *path, unicycle_error *error) {
    return !path || unicycle_output_open(file, path, error);
}

bool sim_files_open(sim_files *files, const sim_request *request, unicycle_error *error) {
    return spare_inputs(request, error) &&
           open_if_asked(&files->settings, request->save_path, error) &&
           open_if_asked(&files->log, request->log_path, error) &&
           run_report_open(&files->report, request->report_path, &files->log, error) &&
           keep_apart(&files->settings, &files->log, error) &&
           keep_apart(&files->settings, &files->report.page, error) &&
           keep_apart(&files->log, &files->report.page, error);
}

bool sim_files_commit(sim_files *files, unicycle_simulation *simulation, unicycle_error *error) {
    const bool saved = !files->settings.stream ||
                       (unicycle_simulation_save(simulation, files->settings.stream, error) &&
                        unicycle_output_commit(&files->settings, error));
    const bool logged = !files->log.stream || unicycle_output_commit(&files->log, error);
    const unicycle_robot *robot = unicycle_world_robot(simulation->rig.world);
    return logged && run_report_commit(&files->report, robot, error) && saved;
}

void sim_files_close(sim_files *files) {
    unicycle_output_discard(&files->settings);
    unicycle_output_discard(&files->log);
    run_report_close(&files->report);
}
