/* The C header that hands a robot's config to the firmware. */
#ifndef TOOLS_UNICYCLE_DESIGN_HEADER_H
#define TOOLS_UNICYCLE_DESIGN_HEADER_H

#include <stdio.h>
#include <unicycle/config.h>

/* Writes `config`, which has its `accel_weights`, as the constant `robot_config`. The caller checks
 * the stream for errors. */
void design_write_header(FILE *stream, const char *robot_name, const unicycle_config *config);

#endif
