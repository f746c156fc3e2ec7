#include "chip/peripherals/iwdg.h"

enum {
    KR,
    PR,
    RLR,
    SR,
    KEY_UNLOCK = 0x5555,
    KEY_RELOAD = 0xAAAA,
    KEY_START = 0xCCCC,
    FULL_COUNT = 0xFFF,
    UPDATE_COUNTS = 5 /* prescaled cycles, for a new setting to reach the slow clock's side */
};

#define SR_PVU BIT(0)
#define SR_RVU BIT(1)

static const register_spec registers[] = {
    [KR] = {"KR", 0, 0},
    [PR] = {"PR", 0x7, 0},
    [RLR] = {"RLR", 0xFFF, FULL_COUNT},
    [SR] = {"SR", 0, 0},
};

typedef struct iwdg {
    device base;
    bool started;
    bool unlocked;
    ticker clock;
    uint64_t cycles_left;
    uint64_t update_cycles_left;
    uint32_t earlier_reload; /* in use until the update of RLR is over */
} iwdg;

static uint64_t divider_of(uint32_t prescaler) {
    return UINT64_C(4) << (prescaler < 6 ? prescaler : 6);
}

static uint64_t count_down(uint64_t left, uint64_t cycles) {
    return left > cycles ? left - cycles : 0;
}

static void catch_up(device *base) {
    iwdg *self = (iwdg *)base;
    const uint64_t cycles = ticker_take(&self->clock, device_now_ns(base));
    self->cycles_left = count_down(self->cycles_left, cycles);
    self->update_cycles_left = count_down(self->update_cycles_left, cycles);
    if (self->update_cycles_left == 0) {
        base->reg[SR] = 0;
    }
}

static void refresh(device *base) {
    iwdg *self = (iwdg *)base;
    ticker_tune(&self->clock, device_now_ns(base), base->chip->lsi_hz);
    device_ring_at(base, self->started ? ticker_due_ns(&self->clock, self->cycles_left) : NEVER);
}

static void take_key(iwdg *self, uint32_t key) {
    const uint64_t divider = divider_of(self->base.reg[PR]);
    self->unlocked = key == KEY_UNLOCK;
    if (key == KEY_RELOAD) {
        const uint32_t *reg = self->base.reg;
        self->cycles_left = (((reg[SR] & SR_RVU) ? self->earlier_reload : reg[RLR]) + 1) * divider;
    } else if (key == KEY_START && !self->started) {
        self->started = true;
        self->cycles_left = (FULL_COUNT + 1) * divider;
    }
}

static void on_written(device *base, unsigned index, uint32_t old, uint32_t value) {
    iwdg *self = (iwdg *)base;
    const uint32_t updating = index == PR ? SR_PVU : SR_RVU;
    if (index == KR) {
        take_key(self, value);
    } else if (index != SR && (!self->unlocked || (base->reg[SR] & updating))) {
        chip_violation(base->chip, "IWDG_%s is written %s", registers[index].name,
                       self->unlocked ? "while IWDG_SR shows its last change under way"
                                      : "without the key 0x5555");
    } else if (index != SR) {
        base->reg[SR] |= updating;
        self->update_cycles_left = UPDATE_COUNTS * divider_of(base->reg[PR]);
        if (index == PR) {
            self->cycles_left = self->cycles_left * divider_of(base->reg[PR]) / divider_of(old);
        } else {
            self->earlier_reload = old;
        }
    }
    refresh(base);
}

static void on_expired(device *base) {
    base->chip->pending_reset = RESET_WATCHDOG;
}

const device_model iwdg_model = {
    registers,          COUNT_OF(registers),   sizeof(iwdg),      .catch_up = catch_up,
    .refresh = refresh, .written = on_written, .ring = on_expired};
