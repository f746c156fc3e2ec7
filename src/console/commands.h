/* The console's commands.
 *
 * A command is called once a tick, whenever the link has taken its previous line, and writes at
 * most one line to `console->line`. A line that does not start with '#' ends it. `words` is the
 * rest of the command line. */
#ifndef UNICYCLE_COMMANDS_H
#define UNICYCLE_COMMANDS_H

#include "console.h"

void unicycle_command_status(unicycle_console *console, const char *words);
void unicycle_command_get(unicycle_console *console, const char *words);
void unicycle_command_set(unicycle_console *console, const char *words);
void unicycle_command_forget(unicycle_console *console, const char *words);
void unicycle_command_calibrate(unicycle_console *console, const char *words);
void unicycle_command_self_test(unicycle_console *console, const char *words);

/* The last line of a reply: "ok" or "error: ...". */
void unicycle_reply_status(unicycle_console *console, unicycle_status status);
void unicycle_reply_error(unicycle_console *console, const char *message);

/* Says how the current command is used, as an error. */
void unicycle_reply_usage(unicycle_console *console);

/* Writes "# step " and `prompt` if this step of the procedure has not been announced yet. */
bool unicycle_reply_prompt(unicycle_console *console, const char *prompt);

/* If `words` starts with the whole first word of `word`, the words after it. Otherwise null. */
const char *unicycle_after_word(const char *words, const char *word);

/* Whether `words` is that word and no more. */
static inline bool unicycle_is_word(const char *words, const char *word) {
    const char *rest = unicycle_after_word(words, word);
    return rest != NULL && *rest == '\0';
}

#endif
