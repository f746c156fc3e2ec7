#include "run/console.h"

#include "log/telemetry_line.h"
#include "scenario/summary.h"

#include <math.h>
#include <string.h>

#define REPLY_PATIENCE_NS (6 * SECOND) /* a save erases a sector */
#define SPEED_REPEAT_NS (SECOND / 2)

/* With --json, standard output is kept for the result. */
static void show(const console *self, const char *text) {
    progress_clear(self->bar);
    unicycle_summary_print_line(self->request->run.json ? stderr : stdout, text, strlen(text));
}

static void take_reply(console *self, const char *text) {
    static const char stopped[] = "# stopped: ";
    if (strncmp(text, stopped, strlen(stopped)) == 0) {
        snprintf(self->stopped, sizeof self->stopped, "%s", text + strlen(stopped));
    }
    if (self->answered == self->typed) {
        return; /* to the client of --listen */
    }
    const bool ends = terminal_ends_reply(text);
    const bool failed = ends && text[0] != 'o';
    if (self->shows_reply[self->answered % MAX_UNANSWERED]) {
        show(self, text);
    } else if (failed || (self->sought && strncmp(text, self->sought, strlen(self->sought)) == 0)) {
        snprintf(self->kept, sizeof self->kept, "%s", text);
    }
    self->answered += ends;
}

static void take_row(console *self, const log_row *row) {
    self->telemetry_lines++;
    for (size_t column = 0; column < LOG_COLUMNS; column++) {
        if (!isnan(row->values[column])) {
            self->latest.values[column] = row->values[column];
        }
    }
}

static void on_line(void *reader, const char *text) {
    console *self = reader;
    log_row row;
    unicycle_error cause;
    const telemetry_kind kind = telemetry_parse_line(text, true, &row, &cause);
    if (self->listening) {
        char line[TERMINAL_LINE_BYTES + 3];
        const int length = snprintf(line, sizeof line, "%s\r\n", text);
        unicycle_link_socket_write(&self->socket, line, (size_t)length);
    }
    if (kind == TELEMETRY_REPLY) {
        take_reply(self, text);
        return;
    }
    self->torn_lines += kind != TELEMETRY_ROW;
    if (kind != TELEMETRY_TORN) {
        take_row(self, &row);
    }
    if (self->request->run.rig.telemetry) {
        show(self, text);
    }
}

bool console_open(console *self, board *robot, const board_request *request, progress_bar *bar,
                  FILE *capture, unicycle_error *error) {
    serial_line *line = request->on_st_link ? &robot->st_link : &robot->wifi;
    *self = (console){
        .board = robot,
        .request = request,
        .bar = bar,
        .terminal = {.line = line, .capture = capture, .received = on_line, .reader = self}};
    terminal_connect(&self->terminal);
    log_row_clear(&self->latest);
    if (request->run.rig.listen) {
        self->listening = unicycle_link_socket_open(&self->socket, request->run.rig.port, error);
        if (!self->listening) {
            return false;
        }
        fprintf(stderr, "listening on 127.0.0.1:%u\n", self->socket.port);
    }
    return true;
}

void console_close(console *self) {
    if (self->listening) {
        unicycle_link_socket_close(&self->socket);
        self->listening = false;
    }
}

static void type(console *self, const char *command, const char *words, bool shows_reply) {
    char line[TERMINAL_LINE_BYTES];
    snprintf(line, sizeof line, "%s%s", command, words);
    if (terminal_type(&self->terminal, line)) {
        self->shows_reply[self->typed++ % MAX_UNANSWERED] = shows_reply;
    } else {
        progress_clear(self->bar);
        fprintf(stderr, "warning: '%s' was not typed, as too many lines are waiting\n", line);
    }
}

static void type_event(console *self, const unicycle_event *event, bool shows_reply) {
    static const char *const commands[] = {[UNICYCLE_EVENT_GOTO] = "goto ",
                                           [UNICYCLE_EVENT_SPEED] = "speed ",
                                           [UNICYCLE_EVENT_TURN] = "turn ",
                                           [UNICYCLE_EVENT_DRIVE] = "drive ",
                                           [UNICYCLE_EVENT_CONSOLE] = ""};
    char words[TERMINAL_LINE_BYTES];
    snprintf(words, sizeof words, "%s", event->text);
    char *comma = strchr(words, ',');
    if (event->kind == UNICYCLE_EVENT_DRIVE && comma != NULL) {
        *comma = ' ';
    }
    type(self, commands[event->kind], words, shows_reply);
}

void console_pass_on(console *self, const unicycle_event *event) {
    type_event(self, event, true);
    if (event->kind != UNICYCLE_EVENT_CONSOLE) {
        const bool lapses =
            event->kind == UNICYCLE_EVENT_SPEED || event->kind == UNICYCLE_EVENT_DRIVE;
        self->speed = lapses ? event : NULL;
        self->speed_sent_ns = board_now_ns(self->board);
    }
}

void console_serve(console *self, unicycle_scenario *scenario) {
    if (self->resets != self->board->analyser.resets) {
        self->resets = self->board->analyser.resets;
        self->answered = self->typed; /* those replies will never come */
    }
    if (self->board->outputs.led) {
        self->speed = NULL;
    }
    if (self->speed != NULL && board_now_ns(self->board) - self->speed_sent_ns >= SPEED_REPEAT_NS) {
        self->speed_sent_ns = board_now_ns(self->board);
        type_event(self, self->speed, false);
    }
    if (self->listening) {
        char bytes[256];
        const size_t room = serial_line_room(self->terminal.line);
        const size_t count = room >= sizeof bytes
                                 ? unicycle_person_link_read(&self->person, &self->socket, scenario,
                                                             bytes, sizeof bytes)
                                 : 0;
        serial_line_send(self->terminal.line, bytes, count);
    }
}

bool console_ask(console *self, const char *command, const char *sought, unicycle_error *error) {
    const uint64_t end_ns = board_now_ns(self->board) + REPLY_PATIENCE_NS;
    self->sought = sought;
    self->kept[0] = '\0';
    type(self, command, "", false);
    while (self->answered != self->typed && board_now_ns(self->board) < end_ns &&
           board_run(self->board, board_now_ns(self->board) + MILLISECOND)) {
    }
    self->sought = NULL;
    if (self->answered != self->typed) {
        return unicycle_fail(error, "%s: the firmware does not answer `%s`",
                             self->request->run.paths.firmware, command);
    }
    return !terminal_ends_reply(self->kept) ||
           unicycle_fail(error, "%s: the firmware answers `%s` with: %s",
                         self->request->run.paths.firmware, command, self->kept);
}
