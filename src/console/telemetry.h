/* The lines that the robot streams: the dashboard's telemetry line, or raw sensor readings. */
#ifndef UNICYCLE_TELEMETRY_H
#define UNICYCLE_TELEMETRY_H

#include "text.h"

#include <unicycle/controller.h>
#include <unicycle/hal.h>

#define UNICYCLE_TELEMETRY_BUFFER_BYTES (UNICYCLE_LINK_LINE_BYTES + UNICYCLE_TEXT_SPARE_BYTES)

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

/* Sends what is due in this tick, or drops it if a reply has taken the link. */
void unicycle_telemetry_step(unicycle_telemetry *telemetry, bool link_is_taken,
                             const unicycle_hal *hal, const unicycle_controller *controller,
                             const unicycle_inputs *inputs);

/* Whether a telemetry line is due in this tick, and none in the next. */
bool unicycle_telemetry_wants_turn(const unicycle_telemetry *telemetry,
                                   const unicycle_controller *controller,
                                   const unicycle_inputs *inputs);

/* Writes the telemetry line and returns its length. */
size_t unicycle_telemetry_line(char bytes[UNICYCLE_TELEMETRY_BUFFER_BYTES],
                               const unicycle_controller *controller,
                               const unicycle_inputs *inputs);

#endif
