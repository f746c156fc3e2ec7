/* Reads any log, a row at a time and in bounded memory: tables, and captures of the link. */
#ifndef TOOLS_LOG_READER_H
#define TOOLS_LOG_READER_H

#include "log/input.h"
#include "log/summary.h"

typedef struct log_reader log_reader;

/* Reads up to the first row, and finds the units. Null on failure. */
log_reader *log_open(const log_input *input, unicycle_error *error);

/* The same for a stream, which stays the caller's. `name` starts each message. */
log_reader *log_open_stream(FILE *stream, const char *name, unicycle_error *error);

void log_close(log_reader *reader);

/* Each row has a finite time. A wrong unit can show, as an error, as late as the end. */
unicycle_read_result log_next(log_reader *reader, log_row *row, unicycle_error *error);

/* Whether the header or any row so far has the column. A capture can gain columns on its way. */
bool log_has(const log_reader *reader, size_t column);

/* The number of the last IMU that has accelerations so far. */
size_t log_imu_count(const log_reader *reader);

/* From 0 to 1. Always 0 for a pipe. */
double log_fraction_read(const log_reader *reader);

const log_summary *log_summarise(const log_reader *reader);

/* What the first file's header says. It is empty for a capture. */
const log_table_names *log_names(const log_reader *reader);

/* The first file's name. */
const char *log_name(const log_reader *reader);

#endif
