#include "../controller/controller_internal.h"
#include "../math/scalar.h"
#include "commands.h"
#include "console_tuning.h"

#include <string.h>
#include <unicycle/storage.h>

typedef struct command {
    const char *usage; /* its name, and then the words that it takes, if any */
    void (*run)(unicycle_console *console, const char *words);
} command;

static void run_save(unicycle_console *console, const char *words) {
    (void)words;
    const unicycle_status status = unicycle_storage_save(console->hal, console->controller);
    console->saved = true;
    unicycle_reply_status(console, status);
}

/* The robot stopped when the line arrived. This is only its turn to be answered. */
static void run_stop(unicycle_console *console, const char *words) {
    (void)words;
    unicycle_reply_status(console, UNICYCLE_OK);
}

static void run_stream(unicycle_console *console, const char *words) {
    static const char *const names[] = {[UNICYCLE_STREAM_TELEMETRY] = "telemetry",
                                        [UNICYCLE_STREAM_RAW] = "raw",
                                        [UNICYCLE_STREAM_OFF] = "off"};
    for (unsigned stream = 0; stream <= UNICYCLE_STREAM_OFF; stream++) {
        if (unicycle_is_word(words, names[stream])) {
            const bool muted = stream != UNICYCLE_STREAM_OFF && !console->inputs->log_switch;
            console->telemetry.stream = (unicycle_stream)stream;
            unicycle_text_put(&console->line, muted ? "ok, once the log switch is on" : "ok");
            return;
        }
    }
    unicycle_reply_usage(console);
}

static void end_speed(unicycle_console *console) {
    if (console->speed_left_s > 0.0f) {
        console->speed_left_s = 0.0f;
        (void)unicycle_controller_set_speed(console->controller, 0.0f);
    }
}

/* Reads the numbers of a motion command. Replies, and returns false, if it is not to be obeyed. */
static bool read_motion(unicycle_console *console, const char *words, float *values, size_t count) {
    if (!unicycle_text_read_floats(words, values, count)) {
        unicycle_reply_usage(console);
        return false;
    }
    if (console->state->armed && !console->caught_up) {
        unicycle_reply_error(console, "sent before arming; send it again");
        return false;
    }
    return true;
}

static bool move(unicycle_console *console, const char *words, float scale,
                 unicycle_status (*order)(unicycle_controller *, float)) {
    float value = 0.0f;
    if (!read_motion(console, words, &value, 1)) {
        return false;
    }
    const unicycle_status status = order(console->controller, value * scale);
    const float fence_m = unicycle_controller_build(console->controller)->fence_m;
    if (status == UNICYCLE_ERROR_ARGUMENT && order == unicycle_controller_go_to && fence_m > 0.0f) {
        unicycle_reply_error(console, "beyond the robot file's fence_m of");
        unicycle_text_floats(&console->line, &fence_m, 1);
    } else {
        unicycle_reply_status(console, status);
    }
    return status == UNICYCLE_OK;
}

static void run_goto(unicycle_console *console, const char *words) {
    if (move(console, words, 1.0f, unicycle_controller_go_to)) {
        console->speed_left_s = 0.0f;
    }
}

static void run_speed(unicycle_console *console, const char *words) {
    if (move(console, words, 1.0f, unicycle_controller_set_speed)) {
        console->speed_left_s = SPEED_LAPSE_S;
    }
}

static void run_drive(unicycle_console *console, const char *words) {
    float values[2];
    if (read_motion(console, words, values, 2)) {
        const unicycle_status status = unicycle_controller_drive(
            console->controller, values[0], values[1] * (UNICYCLE_PI / 180.0f));
        unicycle_reply_status(console, status);
        if (status == UNICYCLE_OK) {
            console->speed_left_s = SPEED_LAPSE_S;
        }
    }
}

static void run_turn(unicycle_console *console, const char *words) {
    end_speed(console);
    (void)move(console, words, UNICYCLE_PI / 180.0f, unicycle_controller_turn);
}

static void run_help(unicycle_console *console, const char *words);

static const command commands[] = {
    {"help", run_help},
    {"status", unicycle_command_status},
    {"get [NAME]", unicycle_command_get},
    {"set NAME VALUE", unicycle_command_set},
    {"save", run_save},
    {"forget", unicycle_command_forget},
    {"stop", run_stop},
    {"stream off|telemetry|raw", run_stream},
    {"goto METRES", run_goto},
    {"speed MPS", run_speed},
    {"turn DEGREES", run_turn},
    {"drive MPS DEGPS", run_drive},
    {"calibrate gyro|level|accel", unicycle_command_calibrate},
    {"selftest", unicycle_command_self_test},
};

enum {
    COMMAND_COUNT = sizeof commands / sizeof *commands
};

static void run_help(unicycle_console *console, const char *words) {
    (void)words;
    if (console->reply_lines < COMMAND_COUNT) {
        unicycle_text_fill(&console->line, "# %", commands[console->reply_lines].usage);
    } else {
        unicycle_reply_status(console, UNICYCLE_OK);
    }
}

static const command *find_command(const char *line) {
    for (const command *next = commands; next < commands + COMMAND_COUNT; next++) {
        if (unicycle_after_word(line, next->usage) != NULL) {
            return next;
        }
    }
    return NULL;
}

void unicycle_reply_usage(unicycle_console *console) {
    const command *found = find_command(unicycle_inbox_front(&console->inbox));
    unicycle_text_fill(&console->line, "error: usage is %", found->usage);
}

static void dispatch(unicycle_console *console, const char *line) {
    const command *found = find_command(line);
    if (found != NULL) {
        const char *words = unicycle_after_word(line, found->usage);
        const bool takes_words = *unicycle_after_word(found->usage, found->usage) != '\0';
        if (*words != '\0' && !takes_words) {
            unicycle_reply_usage(console);
        } else {
            found->run(console, words);
        }
    } else if (*line == *UNICYCLE_INBOX_JUNK) {
        unicycle_reply_error(console, "not text, or over 55 characters");
    } else if (*line == *UNICYCLE_INBOX_NO_ROOM) {
        unicycle_reply_error(console, "too many commands waiting");
    } else {
        unicycle_reply_error(console, "unknown command; try help");
    }
}

/* Lets the oldest command write its next line. True if that was its last. */
static bool answer(unicycle_console *console) {
    const char *line = unicycle_inbox_front(&console->inbox);
    if (line == NULL || console->line.length > 0) {
        return false;
    }
    /* A listing pauses, so that asking for the status leaves no hole in a recording. */
    if (console->reply_lines > 0 && !console->procedure.running &&
        unicycle_telemetry_wants_turn(&console->telemetry, console->controller, console->inputs)) {
        return false;
    }
    if (console->procedure.running && console->procedure.failure != NULL) {
        unicycle_reply_error(console, console->procedure.failure);
    } else {
        dispatch(console, line);
    }
    if (console->line.length == 0) {
        return false;
    }
    (void)unicycle_text_end_line(&console->line);
    if (console->line.bytes[0] == '#') {
        console->reply_lines++;
        return false;
    }
    console->reply_lines = 0;
    console->procedure.running = false;
    unicycle_inbox_pop(&console->inbox);
    return true;
}

/* What does not fit the queue stays with the port, so that a pasted script loses no line. But while
 * a motor may run, a `stop` could be waiting there, and patience is short. */
static void receive(unicycle_console *console, bool queue_moved) {
    const bool urgent = console->state->armed || console->procedure.running;
    const bool patient = !urgent || (queue_moved && console->backlog_ticks < PATIENT_TICKS);
    const size_t room = unicycle_inbox_room(&console->inbox);
    const size_t wanted = patient && room < READ_BYTES ? room : READ_BYTES;
    char bytes[READ_BYTES];
    const unicycle_hal *hal = console->hal;
    const size_t count = wanted > 0 ? hal->link_read(hal->context, bytes, wanted) : 0;
    if (count < wanted) {
        console->backlog_ticks = 0;
    } else if (console->backlog_ticks < PATIENT_TICKS) {
        console->backlog_ticks++;
    }
    for (size_t i = 0; i < count; i++) {
        if (unicycle_inbox_take(&console->inbox, bytes[i])) {
            unicycle_controller_stop(console->controller);
        }
    }
}

/* A motion command can wait long, behind a procedure or for the link. It must not set the robot off
 * when somebody next arms it. */
static void watch_backlog(unicycle_console *console) {
    if (!console->state->armed) {
        console->caught_up = false;
    } else if (!console->caught_up) {
        console->caught_up =
            console->backlog_ticks == 0 && unicycle_inbox_is_empty(&console->inbox);
    }
}

static void watch_speed(unicycle_console *console) {
    const unicycle_state *state = console->state;
    if (state->armed && console->speed_left_s > state->dt_s) {
        console->speed_left_s -= state->dt_s;
    } else {
        end_speed(console);
    }
}

void unicycle_console_init(unicycle_console *console, const unicycle_hal *hal,
                           unicycle_controller *controller, const unicycle_inputs *inputs,
                           unicycle_imu_averages *averages) {
    *console = (unicycle_console){
        .hal = hal,
        .controller = controller,
        .state = unicycle_controller_state(controller),
        .settings = unicycle_controller_settings(controller),
        .inputs = inputs,
        .procedure.imus = averages,
        .line = {.bytes = console->line_bytes, .capacity = UNICYCLE_REPLY_BYTES},
    };
}

void unicycle_console_step(unicycle_console *console) {
    const unicycle_hal *hal = console->hal;
    unicycle_text *line = &console->line;
    watch_speed(console);
    unicycle_procedure_watch(&console->procedure, console->controller);
    const bool queue_moved = answer(console);
    if (hal->link_read != NULL) {
        receive(console, queue_moved);
        watch_backlog(console);
    }
    if (console->inbox.stops > 0) {
        unicycle_procedure_fail(&console->procedure, console->controller, "stopped");
    }

    if (hal->link_write == NULL) {
        line->length = 0; /* or the commands behind this reply would wait for ever */
        return;
    }
    const bool replying = line->length > 0;
    if (replying && hal->link_write(hal->context, line->bytes, line->length)) {
        line->length = 0;
    }
    unicycle_telemetry_step(&console->telemetry, replying, hal, console->controller,
                            console->inputs);
}
