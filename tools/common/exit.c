#include "common/exit.h"

#include <stdio.h>

int exit_bad_input(const unicycle_error *error) {
    fprintf(stderr, "error: %s\n", error->text);
    return EXIT_BAD_INPUT;
}

int exit_bad_usage(const unicycle_error *error, const char *usage) {
    fprintf(stderr, "error: %s\n%s", error->text, usage);
    return EXIT_BAD_USAGE;
}

int exit_after_flush(int code) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("error: standard output");
        return code == EXIT_OK ? EXIT_BAD_INPUT : code;
    }
    return code;
}
