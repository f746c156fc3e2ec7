#include "chip/system/nvic.h"

enum {
    IRQ_COUNT = 85,
    EXCEPTION_COUNT = EXCEPTION_IRQ0 + IRQ_COUNT,
    /* Each of the first five is a bank of one bit an interrupt. */
    ISER = 0x00,
    ICER = 0x20,
    ISPR = 0x40,
    ICPR = 0x60,
    IABR = 0x80,
    IPR = 0xC0,
    BANK_STRIDE = 0x20
};

#define BANK(name)                                                                                 \
    [name] = {#name "0", 0, 0}, {#name "1", 0, 0}, {#name "2", 0, 0}, {#name "3", 0, 0},           \
    {#name "4", 0, 0}, {#name "5", 0, 0}, {#name "6", 0, 0}, {                                     \
#name "7", 0, 0                                                                            \
    }
#define PRIORITIES(n) [IPR + (n)] = {"IPR" #n, 0xF0F0F0F0, 0}

static const register_spec registers[] = {
    BANK(ISER),     BANK(ICER),     BANK(ISPR),     BANK(ICPR),     BANK(IABR),     PRIORITIES(0),
    PRIORITIES(1),  PRIORITIES(2),  PRIORITIES(3),  PRIORITIES(4),  PRIORITIES(5),  PRIORITIES(6),
    PRIORITIES(7),  PRIORITIES(8),  PRIORITIES(9),  PRIORITIES(10), PRIORITIES(11), PRIORITIES(12),
    PRIORITIES(13), PRIORITIES(14), PRIORITIES(15), PRIORITIES(16), PRIORITIES(17), PRIORITIES(18),
    PRIORITIES(19), PRIORITIES(20), PRIORITIES(21),
};

typedef struct nvic {
    device base;
    bool enabled[EXCEPTION_COUNT];
    bool pending[EXCEPTION_COUNT];
    bool active[EXCEPTION_COUNT];
    uint64_t sources[EXCEPTION_COUNT]; /* a bit for each device that holds the line high */
    unsigned handler_priority[EXCEPTION_IRQ0];
    unsigned prigroup; /* the bits of a priority above this one decide preemption */
    unsigned next;
    unsigned nested[EXCEPTION_COUNT]; /* the active exceptions, innermost last */
    size_t depth;
} nvic;

static nvic *nvic_of(const chip *mcu) {
    return (nvic *)mcu->devices[NVIC];
}

void nvic_set_handler_priority(chip *mcu, unsigned exception, unsigned priority) {
    nvic_of(mcu)->handler_priority[exception] = priority;
}

void nvic_set_priority_grouping(chip *mcu, unsigned prigroup) {
    nvic_of(mcu)->prigroup = prigroup;
}

static int priority_of(const nvic *self, unsigned exception) {
    if (exception <= EXCEPTION_HARD_FAULT) {
        return exception == EXCEPTION_NMI ? -2 : -1;
    }
    if (exception < EXCEPTION_IRQ0) {
        return (int)self->handler_priority[exception];
    }
    const unsigned irq = exception - EXCEPTION_IRQ0;
    return (int)field(self->base.reg[IPR + irq / 4], irq % 4 * 8, 8);
}

static bool is_enabled(const nvic *self, unsigned exception) {
    const bool of_the_core = exception < EXCEPTION_IRQ0;
    return of_the_core || self->enabled[exception];
}

static void choose_next(nvic *self) {
    self->next = 0;
    for (unsigned each = EXCEPTION_NMI; each < EXCEPTION_COUNT; each++) {
        if (self->pending[each] && is_enabled(self, each) &&
            (self->next == 0 || priority_of(self, each) < priority_of(self, self->next))) {
            self->next = each;
        }
    }
}

void nvic_set_pending(chip *mcu, unsigned exception, bool pending) {
    nvic *self = nvic_of(mcu);
    if (exception < EXCEPTION_COUNT) {
        /* A line that is still high keeps its interrupt pending. */
        self->pending[exception] =
            pending || (self->sources[exception] != 0 && !self->active[exception]);
        choose_next(self);
    }
}

bool nvic_is_pending(const chip *mcu, unsigned exception) {
    return nvic_of(mcu)->pending[exception];
}

void nvic_set_line(const device *source, unsigned irq, bool high) {
    nvic *self = nvic_of(source->chip);
    const unsigned exception = EXCEPTION_IRQ0 + irq;
    const uint64_t before = self->sources[exception];
    const uint64_t bit = UINT64_C(1) << source->id;
    self->sources[exception] = high ? before | bit : before & ~bit;
    if (high && before == 0) {
        nvic_set_pending(source->chip, exception, true);
    }
}

unsigned nvic_next(const chip *mcu) {
    return nvic_of(mcu)->next;
}

static int group_of(const chip *mcu, int priority) {
    const int subpriority_bits = (2 << nvic_of(mcu)->prigroup) - 1;
    return priority < 0 ? priority : priority & ~subpriority_bits;
}

bool nvic_preempts(const chip *mcu, unsigned exception, int mask_priority) {
    const nvic *self = nvic_of(mcu);
    const int group = group_of(mcu, priority_of(self, exception));
    const int running =
        self->depth > 0 ? priority_of(self, self->nested[self->depth - 1]) : THREAD_PRIORITY;
    return group < group_of(mcu, running) && group < group_of(mcu, mask_priority);
}

void nvic_set_active(chip *mcu, unsigned exception, bool active) {
    nvic *self = nvic_of(mcu);
    if (exception >= EXCEPTION_COUNT || self->active[exception] == active) {
        chip_violation(mcu, "hard fault: exception %u is entered or left twice", exception);
        return;
    }
    self->active[exception] = active;
    if (active) {
        self->nested[self->depth++] = exception;
    } else {
        self->depth--;
    }
    nvic_set_pending(mcu, exception, !active && self->pending[exception]);
}

static unsigned first_exception_in(unsigned index) {
    return EXCEPTION_IRQ0 + index % BANK_STRIDE * 32;
}

static uint32_t read_bank(const nvic *self, unsigned index) {
    const bool *flags = self->active;
    if (index < IABR) {
        flags = index < ISPR ? self->enabled : self->pending;
    }
    uint32_t word = 0;
    const unsigned first = first_exception_in(index);
    for (unsigned bit = 0; bit < 32 && first + bit < EXCEPTION_COUNT; bit++) {
        word = with_bits(word, BIT(bit), flags[first + bit]);
    }
    return word;
}

static uint32_t on_read(device *base, unsigned index) {
    const bool is_priority = index >= IPR;
    return is_priority ? base->reg[index] : read_bank((nvic *)base, index);
}

static void on_written(device *base, unsigned index, uint32_t old, uint32_t value) {
    (void)old;
    nvic *self = (nvic *)base;
    const unsigned bank = index - index % BANK_STRIDE;
    const unsigned first = first_exception_in(index);
    for (unsigned bit = 0; bank < IABR && bit < 32 && first + bit < EXCEPTION_COUNT; bit++) {
        if ((value & BIT(bit)) && bank < ISPR) {
            self->enabled[first + bit] = bank == ISER;
        } else if (value & BIT(bit)) {
            nvic_set_pending(base->chip, first + bit, bank == ISPR);
        }
    }
    choose_next(self);
}

const device_model nvic_model = {registers, COUNT_OF(registers), sizeof(nvic), .read = on_read,
                                 .written = on_written};
