/* What the page can have sent to the robot. Any thread may call these. */
#ifndef TOOLS_UNICYCLE_MONITOR_SENDING_H
#define TOOLS_UNICYCLE_MONITOR_SENDING_H

#include "monitor/shared_state.h"

typedef enum stop_result {
    STOP_CONFIRMED, /* the robot has since answered, and said that it is disarmed */
    STOP_UNCONFIRMED,
    STOP_NOT_SENT
} stop_result;

/* Waits up to 2 s for the answer. A stop that cannot be sent now is not kept for later. */
stop_result send_stop(shared_state *shared);

/* Sends one line to the console, or an order to a simulated person. Gives its exchange's number. */
bool send_command(shared_state *shared, const char *line, uint64_t *number, unicycle_error *error);

/* Waits a moment for that exchange to end, and returns it as it then stands. */
cJSON *await_exchange(shared_state *shared, uint64_t number);

/* Drives until half a second has passed without another call. A yaw rate of NaN sends `speed`,
 * for a robot that lacks `drive`. */
bool send_drive(shared_state *shared, double speed_mps, double yaw_rate_degps,
                unicycle_error *error);

/* Brings a driven robot to rest if its time is up at `now_us`. */
void end_lapsed_drive(shared_state *shared, uint64_t now_us);

#endif
