#include "chip/peripherals/exti.h"

#include "chip/peripherals/gpio.h"
#include "chip/system/nvic.h"

/* clang-format off */
enum { IMR, EMR, RTSR, FTSR, SWIER, PR };
enum { MEMRMP, PMC, EXTICR1, EXTICR2, EXTICR3, EXTICR4, CMPCR = 8 };
/* clang-format on */

enum {
    LINES = 0x67FFFF,
    PIN_LINES = 16,
    OWN_IRQ_LINES = 5,
    IRQ_LINES_5_TO_9 = 23,
    IRQ_LINES_10_TO_15 = 40
};

static const register_spec exti_registers[] = {
    [IMR] = {"IMR", LINES, 0},   [EMR] = {"EMR", LINES, 0},     [RTSR] = {"RTSR", LINES, 0},
    [FTSR] = {"FTSR", LINES, 0}, [SWIER] = {"SWIER", LINES, 0}, [PR] = {"PR", 0, 0},
};

static const register_spec syscfg_registers[] = {
    [MEMRMP] = {"MEMRM", 0x3, 0},       [PMC] = {"PMC", 0x10000, 0},
    [EXTICR1] = {"EXTICR1", 0xFFFF, 0}, [EXTICR2] = {"EXTICR2", 0xFFFF, 0},
    [EXTICR3] = {"EXTICR3", 0xFFFF, 0}, [EXTICR4] = {"EXTICR4", 0xFFFF, 0},
    [CMPCR] = {"CMPCR", 0x1, 0},
};

typedef struct exti {
    device base;
    uint32_t levels; /* of the lines that have an edge chosen */
} exti;

static uint32_t watched_levels(const device *base) {
    const uint32_t *choices = &base->chip->devices[SYSCFG]->reg[EXTICR1];
    const uint32_t watched = base->reg[RTSR] | base->reg[FTSR];
    uint32_t levels = 0;
    for (unsigned line = 0; line < PIN_LINES; line++) {
        const unsigned port = field(choices[line / 4], line % 4 * 4, 4);
        if ((watched & BIT(line)) && port <= GPIOE - GPIOA) {
            levels |= gpio_levels(base->chip, port) & BIT(line);
        }
    }
    return levels;
}

static void raise_interrupts(const device *base) {
    const uint32_t raised = base->reg[PR] & base->reg[IMR];
    for (unsigned line = 0; line < OWN_IRQ_LINES; line++) {
        nvic_set_line(base, base->site->irq + line, raised & BIT(line));
    }
    nvic_set_line(base, IRQ_LINES_5_TO_9, field(raised, 5, 5) != 0);
    nvic_set_line(base, IRQ_LINES_10_TO_15, field(raised, 10, 6) != 0);
}

static void look_for_edges(device *base) {
    exti *self = (exti *)base;
    uint32_t *reg = base->reg;
    const uint32_t levels = watched_levels(base);
    const uint32_t edges = (levels ^ self->levels) & ((levels & reg[RTSR]) | (~levels & reg[FTSR]));
    self->levels = levels;
    if (edges & reg[IMR]) {
        reg[PR] |= edges & reg[IMR];
        raise_interrupts(base);
    }
}

static void exti_written(device *base, unsigned index, uint32_t old, uint32_t value) {
    if (index == PR) {
        base->reg[PR] = old & ~value;
        base->reg[SWIER] &= ~value;
    } else if (index == SWIER) {
        base->reg[PR] |= value & ~old & base->reg[IMR];
    } else {
        ((exti *)base)->levels = watched_levels(base);
    }
    raise_interrupts(base);
}

static void syscfg_written(device *self, unsigned index, uint32_t old, uint32_t value) {
    (void)old;
    if (index == MEMRMP && self->reg[MEMRMP] != 0) {
        device_lacks(self, "another memory than flash at address 0");
    } else if (index == CMPCR) {
        self->reg[CMPCR] = with_bits(self->reg[CMPCR], BIT(8), value & BIT(0)); /* ready */
    }
}

const device_model exti_model = {exti_registers, COUNT_OF(exti_registers), sizeof(exti),
                                 .written = exti_written, .pins_changed = look_for_edges};
const device_model syscfg_model = {syscfg_registers, COUNT_OF(syscfg_registers), 0,
                                   .written = syscfg_written};
