/* Cuts the link's bytes into lines, and hands each to the page and the recording. */
#ifndef TOOLS_UNICYCLE_MONITOR_LINE_READER_H
#define TOOLS_UNICYCLE_MONITOR_LINE_READER_H

#include "monitor/recorder.h"
#include "monitor/shared_state.h"

#define LINE_READER_MAX_LINE_BYTES 4096

/* Start from zeros and the first two members. */
typedef struct line_reader {
    shared_state *shared;
    recorder *recording; /* which need not be open */
    bool recording_failed;
    uint64_t first_row_us;

    size_t length; /* may be more than fits; such a line is skipped */
    char line[LINE_READER_MAX_LINE_BYTES + 1];
} line_reader;

void line_reader_take(line_reader *lines, const char *bytes, size_t count);

/* Ends the line in progress, when the link is lost. */
void line_reader_cut(line_reader *lines);

#endif
