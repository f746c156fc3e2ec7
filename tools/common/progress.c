#include "common/progress.h"

#include "devices/clock.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

enum {
    FIRST_DRAW_US = 300000,
    REDRAW_US = 100000
};
static const char full_bar[] = "##############################";

progress_bar progress_start(const char *label) {
    const uint64_t now_us = unicycle_wall_us();
    return (progress_bar){.label = label,
                          .on_terminal = isatty(STDERR_FILENO) == 1,
                          .start_us = now_us,
                          .next_draw_us = now_us + FIRST_DRAW_US};
}

static void draw(const progress_bar *bar, double done, double elapsed_s) {
    const int width = (int)sizeof full_bar - 1;
    fprintf(stderr, "\r%s [%-*.*s] %3.0f%%", bar->label, width, (int)(done * width), full_bar,
            floor(100.0 * done));
    if (done > 0.0) {
        fprintf(stderr, ", %.0f s left", ceil(elapsed_s * (1.0 - done) / done));
    }
    fputs("\033[K", stderr);
}

void progress_update(progress_bar *bar, double done) {
    if (!bar->on_terminal) {
        return;
    }
    const uint64_t now_us = unicycle_wall_us();
    if (now_us >= bar->next_draw_us) {
        draw(bar, fmin(fmax(done, 0.0), 1.0), (double)(now_us - bar->start_us) / 1e6);
        bar->drawn = true;
        bar->next_draw_us = now_us + REDRAW_US;
    }
}

void progress_clear(progress_bar *bar) {
    if (bar->drawn) {
        fputs("\r\033[K", stderr);
        bar->drawn = false;
    }
}
