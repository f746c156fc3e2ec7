#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is libFuzzer's */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    return setenv("CMOCKA_TEST_ABORT", "1", 1);
}

const char *fuzz_file(const uint8_t *data, size_t size) {
    static FILE *file;
    static char path[32];
    if (file == NULL) {
        file = tmpfile();
        assert_non_null(file);
        snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    }
    assert_int_equal(pwrite(fileno(file), data, size, 0), size);
    assert_int_equal(ftruncate(fileno(file), (off_t)size), 0);
    return path;
}

void assert_names_file(const unicycle_error *error, const char *path) {
    const size_t length = strlen(path);
    assert_memory_equal(error->text, path, length);
    assert_int_equal(error->text[length], ':');
    assert_true(strlen(error->text) > length + 4);
    for (const char *next = error->text; *next != '\0'; next++) {
        assert_true((unsigned char)*next >= ' ' && *next != '\x7f');
    }
}
