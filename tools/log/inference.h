/* Finds from the data the units that a header leaves open, or asks for them. */
#ifndef TOOLS_LOG_INFERENCE_H
#define TOOLS_LOG_INFERENCE_H

#include "log/track.h"

#define LOG_MAX_NOTES 12

/* What was assumed, for the user to check. */
typedef struct log_notes {
    unicycle_error items[LOG_MAX_NOTES];
    size_t count;
} log_notes;

void log_note(log_notes *notes, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Sets the tracks' scales from their previews. Both are one track unless the sensors have a file
 * each. */
bool log_infer_units(log_track *accel, log_track *gyro, log_notes *notes, unicycle_error *error);

#endif
