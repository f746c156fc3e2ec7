/* The lines that the robot streams: the dashboard's telemetry line, or raw sensor readings. */
#ifndef UNICYCLE_TELEMETRY_H
#define UNICYCLE_TELEMETRY_H

#include "text.h"

#include <unicycle/controller.h>
#include <unicycle/hal.h>

typedef enum unicycle_stream {
    UNICYCLE_STREAM_TELEMETRY,
    UNICYCLE_STREAM_RAW,
    UNICYCLE_STREAM_OFF
} unicycle_stream;

/* All zeros streams telemetry, starting with the next tick. */
typedef struct unicycle_telemetry {
    unicycle_stream stream;
    float wait_s;           /* until the next telemetry line */
    uint32_t dropped_lines; /* those that were due and that the link did not take */
    size_t next_imu;        /* the first IMU of the next raw line */
} unicycle_telemetry;

/* Sends what is due in this tick. `line` is scratch space, left empty; null means that the link is
 * taken, and what is due is dropped. */
void unicycle_telemetry_step(unicycle_telemetry *telemetry, unicycle_text *line,
                             const unicycle_hal *hal, const unicycle_controller *controller,
                             const unicycle_inputs *inputs);

/* Replaces `line` with the telemetry line. */
void unicycle_telemetry_line(unicycle_text *line, const unicycle_controller *controller,
                             const unicycle_inputs *inputs);

#endif
