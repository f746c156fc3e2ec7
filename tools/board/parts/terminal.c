#include "parts/terminal.h"

#include <string.h>

static void on_heard(void *listener, uint8_t byte) {
    terminal *self = listener;
    if (self->capture != NULL) {
        putc(byte, self->capture);
    }
    if (byte == '\n') {
        self->text[self->length] = '\0';
        self->length = 0;
        self->received(self->reader, self->text);
    } else if (byte != '\r' && byte != '\0' && self->length < TERMINAL_LINE_BYTES) {
        self->text[self->length++] = (char)byte;
    }
}

void terminal_connect(terminal *self) {
    self->line->heard = on_heard;
    self->line->listener = self;
}

bool terminal_type(terminal *self, const char *text) {
    return strlen(text) < serial_line_room(self->line) &&
           serial_line_send(self->line, text, strlen(text)) &&
           serial_line_send(self->line, "\n", 1);
}

bool terminal_ends_reply(const char *text) {
    return strncmp(text, "ok", 2) == 0 || strncmp(text, "error:", 6) == 0;
}
