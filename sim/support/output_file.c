#include "support/output_file.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_LINK_DEPTH = 40,
    MAX_TEMPORARY_NAMES = 100
};

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool unicycle_output_spares(const char *output, const char *input, unicycle_error *error) {
    struct stat written;
    struct stat read;
    if (output && input && stat(output, &written) == 0 && stat(input, &read) == 0 &&
        S_ISREG(read.st_mode) && same_file(&written, &read)) {
        return unicycle_fail(error, "%s: the output would overwrite the input %s", output, input);
    }
    return true;
}

/* Standard output or error, if that is where `status` leads; or -1. */
static int standard_descriptor(const struct stat *status) {
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        struct stat standard;
        if (fstat(descriptor, &standard) == 0 && same_file(status, &standard)) {
            return descriptor;
        }
    }
    return -1;
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static char *follow_links(const char *path) {
    char current[PATH_MAX];
    size_t folder_length = 0;
    char next[PATH_MAX];
    const char *name = path;
    for (int depth = 0; depth < MAX_LINK_DEPTH; depth++) {
        const size_t room = sizeof current - folder_length;
        if ((size_t)snprintf(current + folder_length, room, "%s", name) >= room) {
            errno = ENAMETOOLONG;
            return NULL;
        }
        const ssize_t length = readlink(current, next, sizeof next - 1);
        if (length < 0) {
            return strdup(current);
        }
        next[length] = '\0';
        name = next;
        const char *slash = strrchr(current, '/');
        folder_length = slash && next[0] != '/' ? (size_t)(slash + 1 - current) : 0;
    }
    errno = ELOOP;
    return NULL;
}

/* The temporary file lies beside its target, because rename() cannot cross file systems. */
static FILE *open_temporary(unicycle_output_file *file) {
    char name[PATH_MAX];
    const char *slash = strrchr(file->path, '/');
    const int folder_length = slash ? (int)(slash + 1 - file->path) : 0;
    for (int attempt = 0; attempt < MAX_TEMPORARY_NAMES; attempt++) {
        snprintf(name, sizeof name, "%.*s.unicycle-%ld-%d.part", folder_length, file->path,
                 (long)getpid(), attempt);
        FILE *stream = fopen(name, "wx");
        if (stream) {
            file->temporary_path = strdup(name);
            if (file->temporary_path) {
                return stream;
            }
            fclose(stream);
            unlink(name);
        }
        if (errno != EEXIST) {
            break;
        }
    }
    return NULL;
}

static FILE *open_stream(unicycle_output_file *file, const char *path) {
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    const int standard = exists ? standard_descriptor(&old) : -1;
    const bool in_place = standard >= 0 || (exists && !S_ISREG(old.st_mode));
    file->path = in_place ? strdup(path) : follow_links(path);
    if (!file->path) {
        return NULL;
    }
    if (standard >= 0) {
        /* Sharing the descriptor keeps the shell's position in the file, and its append mode. */
        fflush(stdout);
        return fdopen(dup(standard), "w");
    }
    if (in_place || path[0] == '\0') {
        return fopen(path, "w");
    }
    if (exists && access(path, W_OK) != 0) {
        return NULL;
    }
    FILE *stream = open_temporary(file);
    if (stream && exists) {
        fchmod(fileno(stream), old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    }
    return stream;
}

bool unicycle_output_open(unicycle_output_file *file, const char *path, unicycle_error *error) {
    *file = (unicycle_output_file){0};
    file->stream = open_stream(file, path);
    if (!file->stream) {
        unicycle_fail(error, "%s: cannot write: %s", path, strerror(errno));
        unicycle_output_discard(file);
        return false;
    }
    return true;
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
bool unicycle_outputs_apart(const unicycle_output_file *first, const unicycle_output_file *second,
                            unicycle_error *error) {
    if (!first->temporary_path || !second->temporary_path) {
        return true;
    }
    struct stat first_folder;
    struct stat second_folder;
    const char *first_name = locate(first->path, &first_folder);
    const char *second_name = locate(second->path, &second_folder);
    if (first_name && second_name && strcmp(first_name, second_name) == 0 &&
        same_file(&first_folder, &second_folder)) {
        return unicycle_fail(error, "%s: two outputs would share this file", first->path);
    }
    return true;
}

/* Returns 0, or the number of the first error. */
static int close_stream(unicycle_output_file *file) {
    int cause = 0;
    if (fflush(file->stream) != 0 || (file->temporary_path && fsync(fileno(file->stream)) != 0)) {
        cause = errno;
    } else if (ferror(file->stream)) {
        cause = EIO;
    }
    if (fclose(file->stream) != 0 && cause == 0) {
        cause = errno;
    }
    file->stream = NULL;
    return cause;
}

bool unicycle_output_commit(unicycle_output_file *file, unicycle_error *error) {
    int cause = close_stream(file);
    if (cause == 0 && file->temporary_path && rename(file->temporary_path, file->path) != 0) {
        cause = errno;
    }
    if (cause == 0) {
        free(file->temporary_path);
        file->temporary_path = NULL;
    } else {
        unicycle_fail(error, "%s: cannot write: %s", file->path, strerror(cause));
    }
    unicycle_output_discard(file);
    return cause == 0;
}

void unicycle_output_discard(unicycle_output_file *file) {
    if (file->stream) {
        fclose(file->stream);
    }
    if (file->temporary_path) {
        unlink(file->temporary_path);
    }
    free(file->temporary_path);
    free(file->path);
    *file = (unicycle_output_file){0};
}
