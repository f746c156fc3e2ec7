#include "chip/peripherals/systick.h"

#include "chip/system/nvic.h"
#include "chip/system/rcc.h"

enum {
    CTRL,
    LOAD,
    VAL,
    CALIB
};

#define CTRL_ENABLE BIT(0)
#define CTRL_TICKINT BIT(1)
#define CTRL_CLKSOURCE BIT(2)
#define CTRL_COUNTFLAG BIT(16)

static const register_spec registers[] = {
    [CTRL] = {"CTRL", 0x7, 0},
    [LOAD] = {"LOAD", 0xFFFFFF, 0},
    [VAL] = {"VAL", 0, 0},
    [CALIB] = {"CALIB", 0, 0x40000000 | 10500},
};

typedef struct systick {
    device base;
    ticker clock;
} systick;

/* From 0 the counter first reloads, which takes a cycle. */
static uint64_t cycles_to_zero(const device *base) {
    return base->reg[VAL] != 0 ? base->reg[VAL] : (uint64_t)base->reg[LOAD] + 1;
}

static bool is_parked(const device *base) {
    return base->reg[VAL] == 0 && base->reg[LOAD] == 0;
}

static void catch_up(device *base) {
    const uint64_t cycles = ticker_take(&((systick *)base)->clock, device_now_ns(base));
    const uint64_t to_zero = cycles_to_zero(base);
    if (cycles == 0 || is_parked(base)) {
        return;
    }
    if (cycles < to_zero) {
        base->reg[VAL] = (uint32_t)(to_zero - cycles);
        return;
    }
    const uint64_t period = (uint64_t)base->reg[LOAD] + 1;
    base->reg[VAL] = (uint32_t)((period - (cycles - to_zero) % period) % period);
    base->reg[CTRL] |= CTRL_COUNTFLAG;
    if (base->reg[CTRL] & CTRL_TICKINT) {
        nvic_set_pending(base->chip, EXCEPTION_SYSTICK, true);
    }
}

static void refresh(device *base) {
    ticker *clock = &((systick *)base)->clock;
    const uint32_t control = base->reg[CTRL];
    const uint32_t hz = rcc_bus_hz(base->chip, BUS_CORE) / ((control & CTRL_CLKSOURCE) ? 1 : 8);
    ticker_tune(clock, device_now_ns(base), (control & CTRL_ENABLE) ? hz : 0);
    const bool interrupts = (control & CTRL_TICKINT) && !is_parked(base);
    device_ring_at(base, interrupts ? ticker_due_ns(clock, cycles_to_zero(base)) : NEVER);
}

static uint32_t on_read(device *base, unsigned index) {
    const uint32_t value = base->reg[index];
    if (index == CTRL) {
        base->reg[CTRL] &= ~CTRL_COUNTFLAG;
    }
    return value;
}

static void on_written(device *base, unsigned index, uint32_t old, uint32_t value) {
    (void)old;
    if (index == VAL) {
        base->reg[VAL] = 0;
        base->reg[CTRL] &= ~CTRL_COUNTFLAG;
    } else if (index == LOAD && value != base->reg[LOAD]) {
        chip_violation(base->chip, "SysTick_LOAD: %u does not fit its 24 bits", value);
    }
    refresh(base);
}

static void on_ring(device *base) {
    catch_up(base);
    refresh(base);
}

const device_model systick_model = {
    registers,          COUNT_OF(registers), sizeof(systick),       .catch_up = catch_up,
    .refresh = refresh, .read = on_read,     .written = on_written, .ring = on_ring};
