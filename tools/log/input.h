/* What a command line says about the log to read. */
#ifndef TOOLS_LOG_INPUT_H
#define TOOLS_LOG_INPUT_H

#include "support/options.h"

#define LOG_MAX_FILES 2

/* For the end of a command's usage text. */
#define LOG_INPUT_USAGE                                                                            \
    "\n"                                                                                           \
    "LOG is one file, or an accelerometer's file and a gyro's, which are merged on time.\n"        \
    "\n"                                                                                           \
    "  --columns LIST     say what the header does not; once for each file, or once for both\n"    \
    "                       units alone     time:ms,accel:g,gyro:degps\n"                          \
    "                       counts a unit   accel:16384/g,gyro:131/degps\n"                        \
    "                       by name or no.  time=stamp:us,ax=4,ay=3,-az=5,gyro=6:radps\n"          \
    "                       all, in order   time_ns,-,ax_g,ay_g,az_g,gx_degps,gy_degps,gz_degps\n" \
    "  --rate HZ          the rows in a second, in place of a time column\n"                       \
    "  --gyro-range DEGPS where the gyro clips (default: found from the data)\n"

/* Zero stands for what was not given. The texts must outlive the reader. */
typedef struct log_input {
    const char *paths[LOG_MAX_FILES];
    const char *columns[LOG_MAX_FILES];
    double rate_hz;
    double gyro_range_radps;
} log_input;

/* Parses a command line that has a log and the command's own `options`, which go to `target`. */
bool log_input_parse(int argc, char **argv, const unicycle_option *options, void *target,
                     log_input *input, unicycle_error *error);

/* Fails if writing to `out_path` would destroy one of the log's files. */
bool log_input_is_spared(const log_input *input, const char *out_path, unicycle_error *error);

#endif
