/* What the commands share in reading their words and writing their replies. */
#include "commands.h"

void unicycle_reply_error(unicycle_console *console, const char *message) {
    unicycle_text_fill(&console->line, "error: %", message);
}

void unicycle_reply_status(unicycle_console *console, unicycle_status status) {
    if (status == UNICYCLE_OK) {
        unicycle_text_put(&console->line, "ok");
    } else {
        unicycle_reply_error(console, unicycle_status_message(status));
    }
}

bool unicycle_reply_prompt(unicycle_console *console, const char *prompt) {
    if (console->procedure.prompted) {
        return false;
    }
    console->procedure.prompted = true;
    unicycle_text_fill(&console->line, "# step %", prompt);
    return true;
}

const char *unicycle_after_word(const char *words, const char *word) {
    for (; *word != '\0' && *word != ' '; word++, words++) {
        if (*words != *word) {
            return NULL;
        }
    }
    if (*words == ' ') {
        return words + 1;
    }
    return *words == '\0' ? words : NULL;
}
