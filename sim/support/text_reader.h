/* Reads a text file line by line in constant memory, whatever its encoding and line ends. */
#ifndef UNICYCLE_SUPPORT_TEXT_READER_H
#define UNICYCLE_SUPPORT_TEXT_READER_H

#include "support/error.h"

#include <stdint.h>
#include <stdio.h>

#define UNICYCLE_MAX_LINE_BYTES 65536

typedef struct unicycle_text_reader unicycle_text_reader;

typedef struct unicycle_text_line {
    char *text; /* without its line end; the caller may change it, until the next call */
    size_t length;
    size_t number; /* from 1 */
    bool whole;    /* a line end followed, not a NUL or the end of the file */
} unicycle_text_line;

typedef enum unicycle_read_result {
    UNICYCLE_READ_OK,
    UNICYCLE_READ_END,
    UNICYCLE_READ_ERROR
} unicycle_read_result;

/* UTF-16 and UTF-32 become UTF-8, and a byte-order mark is dropped; other bytes pass as they are.
 * The stream and `name`, which starts each message, stay the caller's. Null on failure. */
unicycle_text_reader *unicycle_text_open(FILE *stream, const char *name, unicycle_error *error);
void unicycle_text_close(unicycle_text_reader *reader);

/* The next line that is not empty. Lines end in LF, CR LF or CR; NUL padding is skipped. */
unicycle_read_result unicycle_text_next(unicycle_text_reader *reader, unicycle_text_line *line,
                                        unicycle_error *error);

/* Bytes taken from the stream so far. */
uint64_t unicycle_text_offset(const unicycle_text_reader *reader);

/* Cuts blanks, no-break spaces among them, from both ends of `text`, in place. */
char *unicycle_text_trim(char *text);

bool unicycle_text_is_utf8(const char *text);

#endif
