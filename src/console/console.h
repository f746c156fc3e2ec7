/* The line console: takes commands from the link and answers them, one line a tick. */
#ifndef UNICYCLE_CONSOLE_H
#define UNICYCLE_CONSOLE_H

#include "diagnosis.h"
#include "inbox.h"
#include "procedure.h"
#include "telemetry.h"

#define UNICYCLE_REPLY_BYTES 144 /* the longest line lists every blocker */

typedef struct unicycle_self_test {
    unicycle_observations seen;
    bool any_fault;
    bool warned; /* that the wheels will spin */
    uint8_t next_finding;
    uint32_t step_counts[UNICYCLE_AXES];   /* the encoders at the start of the step */
    uint32_t window_counts[UNICYCLE_AXES]; /* and of the window */
    float current_sum_a[UNICYCLE_AXES];
    float idle_current_a[UNICYCLE_AXES];
    float duty;     /* of the motor that runs */
    float top_duty; /* of its spin */
} unicycle_self_test;

typedef struct unicycle_calibration {
    /* `calibrate level` */
    unsigned level_samples;
    float angle_sum_rad[UNICYCLE_AXES];

    /* `calibrate accel` */
    uint8_t poses_seen; /* a bit for each */
    unsigned sweeps;
    unsigned imus_reported;
} unicycle_calibration;

typedef struct unicycle_console {
    const unicycle_hal *hal;
    unicycle_controller *controller;
    const unicycle_state *state;       /* the controller's */
    const unicycle_settings *settings; /* the same */
    const unicycle_inputs *inputs;

    /* Coming in. */
    unicycle_inbox inbox;
    uint8_t backlog_ticks; /* for which the port has had more bytes than were read */
    bool caught_up;        /* armed, and all that came before the arming has been answered */

    /* Going out. */
    unicycle_text line; /* of a reply, until the link has taken it */
    char line_bytes[UNICYCLE_REPLY_BYTES + UNICYCLE_TEXT_SPARE_BYTES];
    uint8_t reply_lines; /* of the current command, so far */
    unicycle_telemetry telemetry;

    /* Commands that last. */
    float speed_left_s; /* until the last `speed` or `drive` lapses; 0 if none is in force */
    unicycle_procedure procedure;
    unicycle_self_test self_test;
    unicycle_calibration calibration;

    /* Shared with the loop, which reports through `status`. */
    bool saved; /* this tick waited for the storage */
    unicycle_status load_status;
    uint32_t tick_us;
    uint32_t worst_tick_us;
} unicycle_console;

/* `averages` has one entry for each of the controller's IMUs. */
void unicycle_console_init(unicycle_console *console, const unicycle_hal *hal,
                           unicycle_controller *controller, const unicycle_inputs *inputs,
                           unicycle_imu_averages *averages);

/* One tick of link work: reads commands, and sends a reply line or what is being streamed. */
void unicycle_console_step(unicycle_console *console);

#endif
