#include "parts/analyser.h"

#include "chip/core/cpu.h"

#include <math.h>

/* Shorter pauses are a controller's duties passing through zero. */
#define LASTING_STOP_NS (100 * MILLISECOND)

static void add(statistic *values, double value) {
    values->count++;
    values->sum += value;
    values->worst = fmax(values->worst, value);
}

double statistic_mean(const statistic *values) {
    return values->count > 0 ? values->sum / (double)values->count : NAN;
}

double statistic_worst(const statistic *values) {
    return values->count > 0 ? values->worst : NAN;
}

static uint64_t now_ns(const analyser *self) {
    return self->chip->time.now_ns;
}

static double microseconds_since(const analyser *self, uint64_t then_ns) {
    return (double)(now_ns(self) - then_ns) / MICROSECOND;
}

void analyser_connect(analyser *self, const chip *mcu, uint64_t period_ns) {
    *self = (analyser){.chip = mcu, .period_ns = period_ns, .fault_ns = NEVER, .cut_ns = NEVER};
}

static void judge_period(analyser *self, const tick_mark *next, bool balancing) {
    const tick_mark *last = &self->tick;
    const uint64_t gap_ns = next->time_ns - last->time_ns;
    const uint64_t periods = (gap_ns + self->period_ns / 2) / self->period_ns;
    const uint64_t end_ns = self->tick_end_ns != NEVER ? self->tick_end_ns : next->time_ns;
    const bool ever_sleeps = next->asleep_ns > 0; /* firmware that polls has no visible end */
    self->overruns += ever_sleeps && end_ns - last->time_ns > self->period_ns;
    self->missed_ticks += periods > 1 ? periods - 1 : 0;
    add(&self->jitter_us, fabs((double)gap_ns - (double)self->period_ns) / MICROSECOND);
    if (balancing) {
        add(&self->load, 1.0 - (double)(next->asleep_ns - last->asleep_ns) / (double)gap_ns);
        add(&self->instructions, (double)(next->instructions - last->instructions));
    }
}

void analyser_note_encoder_read(analyser *self, bool balancing,
                                const uint64_t samples_ns[ANALYSED_IMUS]) {
    const chip *mcu = self->chip;
    const tick_mark next = {now_ns(self), mcu->cpu->asleep_ns, mcu->cpu->instructions,
                            mcu->flash_steps};
    if (self->ticks_since_reset > 0 && next.time_ns - self->tick.time_ns < self->period_ns / 4) {
        return; /* another read in the same tick */
    }
    /* The first read after a reset may belong to the start-up. */
    if (self->ticks_since_reset > 1 && next.flash_steps == self->tick.flash_steps) {
        judge_period(self, &next, balancing);
    }
    self->ticks++;
    self->ticks_since_reset++;
    self->tick = next;
    self->tick_end_ns = NEVER;
    self->pwm_written = false;
    self->pwm_timed = !balancing;
    for (size_t i = 0; i < ANALYSED_IMUS; i++) {
        self->samples_are_new[i] = samples_ns[i] != self->samples_ns[i];
        self->samples_ns[i] = samples_ns[i];
    }
}

void analyser_note_sleep(analyser *self) {
    if (self->tick_end_ns == NEVER) {
        self->tick_end_ns = now_ns(self);
    }
}

void analyser_note_pwm_write(analyser *self) {
    self->pwm_written = true;
}

void analyser_note_pwm_change(analyser *self) {
    if (!self->pwm_written || self->pwm_timed) {
        return;
    }
    self->pwm_timed = true;
    add(&self->read_to_pwm_us, microseconds_since(self, self->tick.time_ns));
    for (size_t i = 0; i < ANALYSED_IMUS; i++) {
        if (self->samples_are_new[i]) {
            add(&self->sample_to_pwm_us, microseconds_since(self, self->samples_ns[i]));
        }
    }
}

static bool has_stopped(const analyser *self) {
    return self->motors_off_ns != NEVER && now_ns(self) - self->motors_off_ns >= LASTING_STOP_NS;
}

static uint64_t cut_ns(const analyser *self) {
    const bool cut_now = self->cut_ns == NEVER && self->fault_ns != NEVER && has_stopped(self);
    return cut_now ? self->motors_off_ns : self->cut_ns;
}

void analyser_note_motors(analyser *self, bool driven) {
    self->cut_ns = cut_ns(self);
    if (driven) {
        self->motors_off_ns = NEVER;
    } else if (self->motors_off_ns == NEVER) {
        self->motors_off_ns = now_ns(self);
    }
}

void analyser_note_fault(analyser *self) {
    if (!has_stopped(self) && now_ns(self) > 0) {
        self->fault_ns = now_ns(self);
        self->cut_ns = NEVER;
    }
}

void analyser_note_reset(analyser *self, reset_cause cause) {
    self->resets += now_ns(self) > 0;
    self->watchdog_resets += cause == RESET_WATCHDOG;
    self->ticks_since_reset = 0;
    self->pwm_timed = true;
}

double analyser_motors_off_ms(const analyser *self) {
    const uint64_t off_ns = cut_ns(self);
    if (off_ns == NEVER) {
        return NAN;
    }
    return off_ns > self->fault_ns ? (double)(off_ns - self->fault_ns) / MILLISECOND : 0.0;
}
