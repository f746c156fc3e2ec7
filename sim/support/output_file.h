/* An output file that replaces the old one only once it is whole. */
#ifndef UNICYCLE_SUPPORT_OUTPUT_FILE_H
#define UNICYCLE_SUPPORT_OUTPUT_FILE_H

#include "support/error.h"

#include <stdio.h>

typedef struct unicycle_output_file {
    FILE *stream;
    char *path;
    char *temporary_path;
} unicycle_output_file;

/* Fails if `output` is the same file as `input`, under any name. Either may be null. */
bool unicycle_output_spares(const char *output, const char *input, unicycle_error *error);

/* A link is followed. A device, a pipe or standard output is written in place. */
bool unicycle_output_open(unicycle_output_file *file, const char *path, unicycle_error *error);

/* Fails if both would be put in one place. Either may be zeroed. */
bool unicycle_outputs_apart(const unicycle_output_file *first, const unicycle_output_file *second,
                            unicycle_error *error);

/* Closes the file and puts it in place. If any write failed, the old file stays. */
bool unicycle_output_commit(unicycle_output_file *file, unicycle_error *error);

/* Closes the file and leaves the old one. Harmless on a zeroed or committed file. */
void unicycle_output_discard(unicycle_output_file *file);

#endif
