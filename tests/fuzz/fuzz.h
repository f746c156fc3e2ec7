/* What the fuzz targets share. They use CMocka's assertions, and a failed one aborts. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "check.h"
#include "support/error.h"

/* libFuzzer's entry points. Each target defines the second. */
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A target may define the first, and call libFuzzer's own mutator from it. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

/* The path of a file that holds these bytes until the next call. */
const char *fuzz_file(const uint8_t *data, size_t size);

/* Fails unless the message is one line that names the file and goes on to a cause. */
void assert_names_file(const unicycle_error *error, const char *path);

#endif
