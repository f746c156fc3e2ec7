/* Files and texts for the tests of readers and writers. */
#ifndef TESTS_HOST_SCRATCH_H
#define TESTS_HOST_SCRATCH_H

#include <stdio.h>

/* A CMocka set-up and tear-down, between which the working folder is a new, empty one. */
int scratch_enter(void **state);
int scratch_leave(void **state);

/* A stream that reads these bytes. */
FILE *scratch_stream(const char *bytes, size_t length);

/* The text of a small file. It lasts until the next call. */
const char *scratch_read(const char *path);

#endif
