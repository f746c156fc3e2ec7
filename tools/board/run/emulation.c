#include "run/emulation.h"
#include "run/arming.h"

#include "devices/interrupt.h"
#include "parts/faults.h"
#include "parts/settings_slots.h"
#include "run/log.h"
#include "run/sim_log.h"

#include <errno.h>
#include <string.h>

#define BOOT_NS (500 * MILLISECOND) /* before anything is typed */
#define DISARM_NS (50 * MILLISECOND)

/* A file that does not exist yet leaves the flash erased. */
static bool read_flash_image(const char *path, uint8_t flash[FLASH_BYTES], unicycle_error *error) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return errno == ENOENT || unicycle_fail(error, "%s: %s", path, strerror(errno));
    }
    const bool whole = fread(flash, 1, FLASH_BYTES, file) == FLASH_BYTES && getc(file) == EOF;
    fclose(file);
    return whole ||
           unicycle_fail(error, "%s: not a flash image, which has %d bytes", path, FLASH_BYTES);
}

static bool fill_flash(board_emulation *self, unicycle_error *error) {
    const board_request *request = self->request;
    chip *mcu = self->board.chip;
    if (request->run.paths.flash != NULL &&
        !read_flash_image(request->run.paths.flash, mcu->flash, error)) {
        return false;
    }
    if (request->run.paths.load != NULL) {
        unicycle_flash slots;
        if (!unicycle_flash_load(&slots, request->run.paths.load, error)) {
            return false;
        }
        settings_slots_put(mcu, &slots);
    }
    firmware_program(&self->firmware, mcu->flash);
    return true;
}

static bool start_boot_faults(board_emulation *self, unicycle_error *error) {
    const fault_list *faults = &self->request->boot_faults;
    for (size_t i = 0; i < faults->count; i++) {
        if (board_fault_is_known(faults->items[i])) {
            board_fault(&self->board, faults->items[i]);
        } else if (!unicycle_world_fault(self->world, faults->items[i], error)) {
            return false;
        }
    }
    return true;
}

bool board_emulation_open(board_emulation *self, const board_request *request,
                          const unicycle_robot *robot, unicycle_error *error) {
    self->request = request;
    self->bar = progress_start("emulating");
    if (!board_fits(robot, &request->wiring, request->run.paths.robot, error) ||
        !firmware_read(&self->firmware, request->run.paths.firmware, error) ||
        !run_files_open(&self->files, &request->run.paths, error)) {
        return false;
    }
    self->world = unicycle_plan_world(&request->run.plan, robot, error);
    if (self->world == NULL) {
        return false;
    }
    unicycle_scenario_start(&self->scenario, &request->run.plan, self->world);
    return board_open(&self->board, self->world, &request->wiring, error) &&
           fill_flash(self, error) && start_boot_faults(self, error) &&
           console_open(&self->console, &self->board, request, &self->bar,
                        self->files.capture.stream, error);
}

void board_emulation_close(board_emulation *self) {
    console_close(&self->console);
    board_close(&self->board);
    unicycle_world_destroy(self->world);
    run_files_close(&self->files);
    firmware_free(&self->firmware);
}

static void tell(board_emulation *self, const char *what, const char *detail) {
    if (!self->request->run.json) {
        progress_clear(&self->bar);
        printf("%7.2f s  %s%s\n", self->scenario.time_s, what, detail);
        fflush(stdout);
    }
}

static bool check_loaded(board_emulation *self, unicycle_error *error) {
    static const char fact[] = "# settings ";
    const char *verdict = self->console.kept + strlen(fact);
    return console_ask(&self->console, "status", fact, error) &&
           (self->console.kept[0] == '\0' || strcmp(verdict, "loaded") == 0 ||
            unicycle_fail(error, "%s: %s", self->request->run.paths.load, verdict));
}

static bool prepare_firmware(board_emulation *self, unicycle_error *error) {
    const board_request *request = self->request;
    console *link = &self->console;
    if (request->run.paths.load == NULL && !request->run.from_zero && !request->run.has_learn) {
        return true;
    }
    board_run(&self->board, BOOT_NS);
    return (request->run.paths.load == NULL || check_loaded(self, error)) &&
           (!request->run.from_zero || request->run.paths.load ||
            console_ask(link, "forget", NULL, error)) &&
           (!request->run.has_learn ||
            console_ask(link, request->run.learn ? "set learn 1" : "set learn 0", NULL, error));
}

static void carry_out(board_emulation *self, const unicycle_event *event) {
    static const char *const names[] = {
        [UNICYCLE_EVENT_PUSH] = "pushed by ", [UNICYCLE_EVENT_GOTO] = "> goto ",
        [UNICYCLE_EVENT_SPEED] = "> speed ",  [UNICYCLE_EVENT_TURN] = "> turn ",
        [UNICYCLE_EVENT_DRIVE] = "> drive ",  [UNICYCLE_EVENT_CONSOLE] = "> "};
    tell(self, names[event->kind] != NULL ? names[event->kind] : "fault: ", event->text);
    if (event->kind >= UNICYCLE_EVENT_GOTO) {
        console_pass_on(&self->console, event);
    } else if (event->kind == UNICYCLE_EVENT_FAULT && board_fault_is_known(event->text)) {
        board_fault(&self->board, event->text);
    } else if (event->kind != UNICYCLE_EVENT_PUSH) {
        analyser_note_fault(&self->board.analyser);
    }
    if (event->kind == UNICYCLE_EVENT_STALL) {
        board_stall(&self->board, self->scenario.stall_until_us * MICROSECOND);
    }
}

static void let_person_act(board_emulation *self, uint64_t now_us) {
    unicycle_scenario *scenario = &self->scenario;
    const unicycle_news news = unicycle_scenario_watch(scenario, now_us, &self->board.outputs);
    if (scenario->on_record && self->files.log.stream != NULL) {
        board_log_row(self->files.log.stream, &self->board, scenario, &self->console.latest);
    }
    if (news == UNICYCLE_NEWS_FELL || news == UNICYCLE_NEWS_DISARMED) {
        tell(self, news == UNICYCLE_NEWS_FELL ? "fell" : "disarmed",
             scenario->plan->takes_orders ? "" : ", and is stood up again");
    }
    for (const unicycle_event *event; (event = unicycle_scenario_act(scenario));) {
        carry_out(self, event);
    }
    board_set_panel(&self->board, (panel){scenario->run_switch, true, scenario->button});
}

static void follow_plan(board_emulation *self) {
    const unicycle_rig_options *options = &self->request->run.rig;
    const uint64_t period_ns = self->board.analyser.period_ns;
    uint64_t now_ns = board_now_ns(&self->board);
    unicycle_pacer pacer = {0};
    while (!unicycle_scenario_over(&self->scenario) && !unicycle_interrupted() &&
           board_run(&self->board, now_ns += period_ns)) {
        let_person_act(self, now_ns / MICROSECOND);
        console_serve(&self->console, &self->scenario);
        progress_update(&self->bar, self->scenario.time_s / self->request->run.plan.seconds);
        if (options->realtime || options->listen) {
            unicycle_pacer_wait(&pacer, now_ns / MICROSECOND);
        }
    }
    progress_clear(&self->bar);
}

static bool check_arming(const board_emulation *self, unicycle_error *error) {
    const char *last_words = self->console.stopped;
    return arming_check(
        &self->scenario, self->request->run.paths.firmware,
        log_row_count(&self->console.latest, LOG_BLOCKERS),
        last_words[0] != '\0' ? last_words : "the LED did not light and then go dark at the button",
        error);
}

/* The slots are erased first, so that the file holds one record, as that of `unicycle sim` does. */
static bool save_settings(board_emulation *self, unicycle_error *error) {
    unicycle_flash slots;
    unicycle_flash_init(&slots);
    unicycle_world_hold(self->world, 0.0, 0.0, false, 0.5);
    board_set_panel(&self->board, (panel){.log_switch = true});
    board_run(&self->board, board_now_ns(&self->board) + DISARM_NS);
    settings_slots_put(self->board.chip, &slots);
    if (!console_ask(&self->console, "save", NULL, error)) {
        return false;
    }
    settings_slots_get(self->board.chip, &slots);
    unicycle_flash_dump(&slots, self->files.settings.stream);
    return unicycle_output_commit(&self->files.settings, error);
}

static bool save_flash(board_emulation *self, unicycle_error *error) {
    fwrite(self->board.chip->flash, 1, FLASH_BYTES, self->files.flash.stream);
    return unicycle_output_commit(&self->files.flash, error);
}

static bool describe(const board_emulation *self, const finding *found, unicycle_error *error) {
    const char *function = firmware_function_at(&self->firmware, found->address);
    return unicycle_fail(error, "%s: %s (%.6f s after power-on, running %.80s at 0x%08X)",
                         self->firmware.path, found->what.text, (double)found->time_ns / SECOND,
                         function ? function : "code", found->address);
}

static void print_warnings(const board_emulation *self) {
    const chip *mcu = self->board.chip;
    for (size_t i = 0; i < mcu->warning_count; i++) {
        unicycle_error words;
        describe(self, &mcu->warnings[i], &words);
        fprintf(stderr, "warning: %s\n", words.text);
    }
}

bool board_emulation_run(board_emulation *self, unicycle_error *error) {
    const chip *mcu = self->board.chip;
    run_files *files = &self->files;
    if (files->log.stream != NULL) {
        sim_log_header(files->log.stream, self->board.imus.count,
                       self->board.wiring.battery_divider > 0.0);
    }
    self->board.chip->strict = self->request->strict;
    board_set_panel(&self->board, (panel){self->scenario.run_switch, true, false});
    bool ok = prepare_firmware(self, error);
    if (ok) {
        follow_plan(self);
    }
    ok = ok && !mcu->violated && check_arming(self, error) &&
         (files->settings.stream == NULL || save_settings(self, error)) &&
         (files->flash.stream == NULL || save_flash(self, error));
    print_warnings(self);
    if (mcu->violated) {
        ok = describe(self, &mcu->violation, error);
    }
    /* The records are of most use after a run that failed. */
    unicycle_error lesser;
    return run_files_commit_records(files, unicycle_world_robot(self->world),
                                    ok ? error : &lesser) &&
           ok;
}
