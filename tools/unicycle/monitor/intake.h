/* Cuts the link's bytes into lines, and hands each to the page and the recording. */
#ifndef TOOLS_UNICYCLE_MONITOR_INTAKE_H
#define TOOLS_UNICYCLE_MONITOR_INTAKE_H

#include "monitor/recorder.h"
#include "monitor/station.h"

#define INTAKE_MAX_LINE_BYTES 4096

/* Start from zeros and the first two members. */
typedef struct intake {
    station *shared;
    recorder *recording; /* which need not be open */
    bool recording_failed;
    uint64_t first_row_us;

    size_t length; /* may be more than fits; such a line is skipped */
    char line[INTAKE_MAX_LINE_BYTES + 1];
} intake;

void intake_take(intake *lines, const char *bytes, size_t count);

/* Ends the line in progress, when the link is lost. */
void intake_cut(intake *lines);

#endif
