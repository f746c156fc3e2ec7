#include "chip/peripherals/timer.h"

#include "chip/peripherals/adc.h"
#include "chip/peripherals/timer_channel.h"
#include "chip/system/nvic.h"
#include "chip/system/rcc.h"

#define EGR_UG BIT(0)
#define DIER_DMA 0x7F00
#define CHANNEL_FLAGS 0x1E
#define CCER_CC1P BIT(1)
#define CCER_CC2P BIT(5)

enum {
    ENCODER_BOTH_EDGES = 3,
    MASTER_UPDATE = 2,
    TIM1_COMPARE_IRQ = 27
};

/* clang-format off */
#define TIMER_REGISTERS(width) {                                                \
    [CR1] = {"CR1", 0x3FF, 0},         [CR2] = {"CR2", 0x7FFD, 0},              \
    [SMCR] = {"SMCR", 0xFFF7, 0},      [DIER] = {"DIER", 0x7FFF, 0},            \
    [SR] = {"SR", 0, 0},               [EGR] = {"EGR", 0, 0},                   \
    [CCMR1] = {"CCMR1", 0xFFFF, 0},    [CCMR2] = {"CCMR2", 0xFFFF, 0},          \
    [CCER] = {"CCER", 0xBFFF, 0},      [CNT] = {"CNT", width, 0},               \
    [PSC] = {"PSC", 0xFFFF, 0},        [ARR] = {"ARR", width, width},           \
    [RCR] = {"RCR", 0xFF, 0},          [CCR1] = {"CCR1", width, 0},             \
    [CCR2] = {"CCR2", width, 0},       [CCR3] = {"CCR3", width, 0},             \
    [CCR4] = {"CCR4", width, 0},       [BDTR] = {"BDTR", 0xFFFF, 0},            \
    [DCR] = {"DCR", 0x1F1F, 0},        [DMAR] = {"DMAR", 0, 0},                 \
    [OR] = {"OR", 0xCC3, 0}}
/* clang-format on */

static const register_spec registers_16[] = TIMER_REGISTERS(0xFFFF);
static const register_spec registers_32[] = TIMER_REGISTERS(ALL_BITS);

static unsigned slave_mode(const timer *self) {
    return field(self->base.reg[SMCR], 0, 3);
}

static bool triggers_adc(const timer *self, unsigned source) {
    const bool routed =
        source != TIMER_TRIGGER_OUTPUT || field(self->base.reg[CR2], 4, 3) == MASTER_UPDATE;
    return routed && adc_listens_to(self->base.chip, self->base.id, source);
}

static void signal_event(timer *self, unsigned source) {
    self->base.reg[SR] |= BIT(source);
    if (triggers_adc(self, source)) {
        adc_trigger(self->base.chip);
    }
}

static bool has_preloads_waiting(const timer *self) {
    const uint32_t *reg = self->base.reg;
    bool waiting = self->prescaler != reg[PSC] || self->reload != reg[ARR];
    for (unsigned i = 0; i < TIMER_CHANNELS; i++) {
        waiting = waiting || self->compare[i] != reg[CCR1 + i];
    }
    return waiting;
}

/* Without an update event, only the registers that are not preloaded come into use. */
static void load_values(timer *self, bool update) {
    const uint32_t *reg = self->base.reg;
    self->prescaler = update ? reg[PSC] : self->prescaler;
    self->reload = update || !(reg[CR1] & CR1_ARPE) ? reg[ARR] : self->reload;
    for (unsigned i = 0; i < TIMER_CHANNELS; i++) {
        if (update || !timer_channel_preloads(self, i + 1)) {
            self->compare[i] = reg[CCR1 + i];
        }
    }
    self->base.chip->wiring.outputs_changed(self->base.chip->wiring.context);
}

static uint64_t counts_to_update(const timer *self) {
    const uint32_t *reg = self->base.reg;
    const uint32_t widest = self->base.site->model->registers[CNT].writable;
    const uint32_t top = reg[CNT] <= self->reload ? self->reload : widest;
    const uint64_t to_end = (reg[CR1] & CR1_DIR) ? reg[CNT] : top - reg[CNT];
    return (reg[CR1] & CR1_CMS) && to_end > 0 ? to_end : to_end + 1;
}

static void turn_over(timer *self) {
    uint32_t *reg = self->base.reg;
    if (!(reg[CR1] & CR1_UDIS)) {
        const bool stops = reg[CR1] & CR1_OPM;
        reg[CR1] = with_bits(reg[CR1], CR1_CEN, !stops);
        if (stops || has_preloads_waiting(self)) {
            load_values(self, true);
        }
        signal_event(self, TIMER_TRIGGER_OUTPUT);
    }
    reg[CR1] ^= (reg[CR1] & CR1_CMS) ? CR1_DIR : 0;
    reg[CNT] = (reg[CR1] & CR1_DIR) ? self->reload : 0;
}

/* Counts up to the next update at most, and returns the cycles left over. */
static uint64_t count_a_stretch(timer *self, uint64_t cycles) {
    uint32_t *reg = self->base.reg;
    const uint64_t divider = (uint64_t)self->prescaler + 1;
    const uint64_t to_update = counts_to_update(self);
    const uint64_t counts = cycles / divider < to_update ? cycles / divider : to_update;
    for (unsigned channel = 1; channel <= TIMER_CHANNELS; channel++) {
        const uint64_t to_match = timer_counts_to_match(self, channel);
        if (to_match != 0 && to_match <= counts) {
            signal_event(self, channel);
        }
    }
    if (counts == to_update) {
        turn_over(self);
    } else {
        reg[CNT] += (uint32_t)((reg[CR1] & CR1_DIR) ? 0 - counts : counts);
    }
    return cycles - counts * divider;
}

static void count_cycles(timer *self, uint64_t cycles) {
    cycles += self->prescaled;
    for (int stretches = 0; cycles > self->prescaler; stretches++) {
        if (!(self->base.reg[CR1] & CR1_CEN) || self->reload == 0) {
            cycles = 0;
        } else if (stretches == 3) { /* every flag is set by now, so whole periods add nothing */
            cycles %= 2 * counts_to_update(self) * ((uint64_t)self->prescaler + 1);
        } else {
            cycles = count_a_stretch(self, cycles);
        }
    }
    self->prescaled = cycles;
}

static void count_edges(timer *self) {
    uint32_t *reg = self->base.reg;
    const chip_wiring *wiring = &self->base.chip->wiring;
    const int per_count = (slave_mode(self) == ENCODER_BOTH_EDGES ? 1 : 2) * (1 + (int)reg[PSC]);
    const uint16_t edges =
        (uint16_t)(wiring->encoder(wiring->context, self->base.id) - self->encoder);
    int counts = (int16_t)edges / per_count;
    self->encoder = (uint16_t)(self->encoder + counts * per_count);
    if (!(reg[CCER] & CCER_CC1P) != !(reg[CCER] & CCER_CC2P)) {
        counts = -counts;
    }
    const int64_t period = (int64_t)self->reload + 1;
    const int64_t count = (int64_t)reg[CNT] + counts;
    reg[CNT] = (uint32_t)((count % period + period) % period);
    reg[SR] |= count < 0 || count >= period ? SR_UIF : 0;
    reg[CR1] = counts != 0 ? with_bits(reg[CR1], CR1_DIR, counts < 0) : reg[CR1];
}

static bool follows_encoder(const timer *self) {
    return (self->base.reg[CR1] & CR1_CEN) && slave_mode(self) != 0;
}

double timer_duty(const chip *mcu, device_id id, unsigned channel) {
    return timer_channel_duty((const timer *)mcu->devices[id], channel);
}

double timer_period_hz(const chip *mcu, device_id id) {
    const timer *self = (const timer *)mcu->devices[id];
    const double counts = (self->base.reg[CR1] & CR1_CMS) ? 2.0 * self->reload : self->reload + 1.0;
    return self->reload != 0 ? self->clock.hz / ((self->prescaler + 1.0) * counts) : 0.0;
}

void timer_check_preload(chip *mcu, device_id id, unsigned channel) {
    const timer *self = (const timer *)mcu->devices[id];
    if (timer_channel_makes_pwm(self, channel) && !timer_channel_preloads(self, channel) &&
        !(self->base.reg[CR1] & CR1_OPM)) {
        chip_warning(mcu,
                     "%s channel %u makes a PWM without preload (OC%uPE), which ST guarantees "
                     "only in one-pulse mode",
                     self->base.site->name, channel, channel);
    }
}

bool timer_counts_encoder(const chip *mcu, device_id id) {
    return follows_encoder((const timer *)mcu->devices[id]);
}

static void catch_up(device *base) {
    timer *self = (timer *)base;
    if (follows_encoder(self)) {
        count_edges(self);
    } else {
        count_cycles(self, ticker_take(&self->clock, device_now_ns(base)));
    }
}

static uint64_t next_event_ns(const timer *self) {
    const uint32_t *reg = self->base.reg;
    uint64_t counts = counts_to_update(self);
    bool needed = has_preloads_waiting(self) || (reg[CR1] & CR1_OPM);
    for (unsigned source = 0; source <= TIMER_CHANNELS; source++) {
        if ((reg[DIER] & BIT(source)) || triggers_adc(self, source)) {
            const uint64_t to_match = source > 0 ? timer_counts_to_match(self, source) : 0;
            counts = to_match != 0 && to_match < counts ? to_match : counts;
            needed = true;
        }
    }
    const uint64_t cycles = counts * ((uint64_t)self->prescaler + 1) - self->prescaled;
    return needed && self->reload != 0 ? ticker_due_ns(&self->clock, cycles) : NEVER;
}

static void refresh(device *base) {
    timer *self = (timer *)base;
    const bool runs = (base->reg[CR1] & CR1_CEN) && slave_mode(self) == 0 && rcc_is_clocked(base);
    if (!(base->reg[CR1] & CR1_ARPE)) {
        self->reload = base->reg[ARR];
    }
    ticker_tune(&self->clock, device_now_ns(base),
                runs ? rcc_timer_hz(base->chip, base->site->bus) : 0);
    if (follows_encoder(self) && (base->reg[DIER] & SR_UIF)) {
        device_ring_in(base, MILLISECOND); /* edges have no times of their own */
    } else {
        device_ring_at(base, next_event_ns(self));
    }

    const uint32_t raised = base->reg[SR] & base->reg[DIER];
    const uint32_t own_line = base->id == TIM1 ? CHANNEL_FLAGS : 0;
    nvic_set_line(base, base->site->irq, raised & ~own_line);
    nvic_set_line(base, TIM1_COMPARE_IRQ, raised & own_line);
}

static void generate_events(timer *self, uint32_t events) {
    uint32_t *reg = self->base.reg;
    reg[SR] |= events & CHANNEL_FLAGS;
    if (events & EGR_UG) {
        load_values(self, !(reg[CR1] & CR1_UDIS));
        self->prescaled = 0;
        reg[CNT] = (reg[CR1] & (CR1_DIR | CR1_CMS)) == CR1_DIR ? self->reload : 0;
        reg[SR] |= (reg[CR1] & (CR1_URS | CR1_UDIS)) ? 0 : SR_UIF;
    }
}

static void check_settings(timer *self) {
    device *base = &self->base;
    const bool has_inputs =
        (timer_channel_mode(self, 1) & 3) != 0 && (timer_channel_mode(self, 2) & 3) != 0;
    if (slave_mode(self) > ENCODER_BOTH_EDGES) {
        device_lacks(base, "slave modes other than the encoder's");
    } else if ((base->reg[DIER] & DIER_DMA) || base->reg[RCR] != 0) {
        device_lacks(base, "a timer's DMA requests or repetition counter");
    } else if (follows_encoder(self) && !has_inputs) {
        chip_violation(base->chip,
                       "%s counts an encoder, and CCMR1 does not make channels 1 and 2 "
                       "inputs",
                       base->site->name);
    }
}

static void on_written(device *base, unsigned index, uint32_t old, uint32_t value) {
    timer *self = (timer *)base;
    const chip_wiring *wiring = &base->chip->wiring;
    if (index == SR) {
        base->reg[SR] = old & value;
    } else if (index == EGR) {
        generate_events(self, value);
    } else {
        load_values(self, false);
        check_settings(self);
    }
    if ((index == CR1 || index == SMCR) && follows_encoder(self)) {
        self->encoder = wiring->encoder(wiring->context, base->id);
    }
    refresh(base);
}

static void on_ring(device *base) {
    catch_up(base);
    refresh(base);
}

const device_model timer_16_model = {
    registers_16,       COUNT_OF(registers_16), sizeof(timer),  .catch_up = catch_up,
    .refresh = refresh, .written = on_written,  .ring = on_ring};
const device_model timer_32_model = {
    registers_32,       COUNT_OF(registers_32), sizeof(timer),  .catch_up = catch_up,
    .refresh = refresh, .written = on_written,  .ring = on_ring};
