#include "chip/peripherals/i2c.h"

#include "chip/system/dma.h"
#include "chip/system/nvic.h"
#include "chip/system/rcc.h"

/* clang-format off */
enum { CR1, CR2, OAR1, OAR2, DR, SR1, SR2, CCR, TRISE, FLTR };
/* clang-format on */

#define CR1_PE BIT(0)
#define CR1_START BIT(8)
#define CR1_STOP BIT(9)
#define CR1_ACK BIT(10)
#define CR1_POS BIT(11)
#define CR1_SWRST BIT(15)
#define CR2_ITERREN BIT(8)
#define CR2_ITEVTEN BIT(9)
#define CR2_ITBUFEN BIT(10)
#define CR2_DMAEN BIT(11)
#define CR2_LAST BIT(12)
#define SR1_SB BIT(0)
#define SR1_ADDR BIT(1)
#define SR1_BTF BIT(2)
#define SR1_RXNE BIT(6)
#define SR1_TXE BIT(7)
#define SR1_BERR BIT(8)
#define SR1_ARLO BIT(9)
#define SR1_AF BIT(10)
#define SR1_ERRORS 0xDF00
#define SR2_MSL BIT(0)
#define SR2_BUSY BIT(1)
#define SR2_TRA BIT(2)
#define CCR_DUTY BIT(14)
#define CCR_FAST BIT(15)

enum {
    BITS_PER_BYTE = 9,
    FASTEST_RESTART_HZ = 88000 /* in standard mode, by the errata sheet */
};

static const register_spec registers[] = {
    [CR1] = {"CR1", 0xBFFB, 0}, [CR2] = {"CR2", 0x1F3F, 0}, [OAR1] = {"OAR1", 0xC3FF, 0},
    [OAR2] = {"OAR2", 0xFF, 0}, [DR] = {"DR", 0, 0},        [SR1] = {"SR1", 0, 0},
    [SR2] = {"SR2", 0, 0},      [CCR] = {"CCR", 0xCFFF, 0}, [TRISE] = {"TRISE", 0x3F, 2},
    [FLTR] = {"FLTR", 0x1F, 0},
};

/* What is on the wire. The alarm rings at its end. */
typedef enum wire_state {
    WIRE_QUIET,
    WIRE_START,
    WIRE_ADDRESS,
    WIRE_BYTE_OUT,
    WIRE_BYTE_IN,
    WIRE_STOP
} wire_state;

typedef struct i2c {
    device base;
    wire_state wire;
    bool may_go_on;        /* the address was acknowledged, and nothing has ended the transfer */
    bool has_byte_to_send; /* in DR */
    uint8_t shift;         /* going out, or come in behind a full DR */
    bool shift_is_full;    /* the latter */
    bool earlier_ack;      /* ACK as it was when the previous byte ended, for POS */
    uint32_t seen;         /* SR1 when it was last read */
    bool scl_low;
    bool sda_low;
} i2c;

static uint32_t cycles_per_bit(const device *base) {
    const uint32_t ccr = base->reg[CCR];
    const uint32_t fast_phases = (ccr & CCR_DUTY) ? 25 : 3;
    return field(ccr, 0, 12) * ((ccr & CCR_FAST) ? fast_phases : 2);
}

static double clock_hz(const device *base) {
    return (double)rcc_bus_hz(base->chip, BUS_APB1) / cycles_per_bit(base);
}

static void put_on_wire(i2c *self, wire_state what, unsigned bits) {
    device *base = &self->base;
    const chip_wiring *wiring = &base->chip->wiring;
    self->wire = what;
    device_ring_in(base, wiring->i2c_hold_ns(wiring->context) +
                             duration_ns((uint64_t)bits * cycles_per_bit(base),
                                         rcc_bus_hz(base->chip, BUS_APB1)));
}

static void begin_start(i2c *self) {
    device *base = &self->base;
    const uint32_t bus_mhz = rcc_bus_hz(base->chip, BUS_APB1) / 1000000;
    if (field(base->reg[CR2], 0, 6) != bus_mhz) {
        chip_violation(base->chip, "I2C1_CR2: FREQ is %u, and the APB1 clock %u MHz",
                       field(base->reg[CR2], 0, 6), bus_mhz);
    } else if (cycles_per_bit(base) < 8) {
        chip_violation(base->chip, "I2C1 starts a transfer before I2C1_CCR has set its clock");
    } else if ((base->reg[SR2] & SR2_MSL) && !(base->reg[CCR] & CCR_FAST) &&
               clock_hz(base) > FASTEST_RESTART_HZ) {
        chip_warning(base->chip, "I2C1: a repeated START above 88 kHz in standard mode breaks "
                                 "its set-up time (errata sheet ES0299): use STOP, then START");
    }
    if (!base->chip->violated) {
        put_on_wire(self, WIRE_START, 1);
    }
}

/* Starts whatever comes next on a quiet wire. */
static void go_on(i2c *self) {
    uint32_t *reg = self->base.reg;
    const bool master = reg[SR2] & SR2_MSL;
    const bool in_transfer = self->may_go_on && !(reg[SR1] & SR1_ADDR);
    if (master && (reg[CR1] & CR1_STOP) && !(reg[SR1] & SR1_ADDR)) {
        put_on_wire(self, WIRE_STOP, 1);
    } else if (reg[CR1] & CR1_START) {
        if (master || !(reg[SR2] & SR2_BUSY)) {
            begin_start(self);
        }
    } else if (in_transfer && (reg[SR2] & SR2_TRA) && self->has_byte_to_send) {
        self->shift = (uint8_t)reg[DR];
        self->has_byte_to_send = false;
        reg[SR1] = (reg[SR1] & ~SR1_BTF) | SR1_TXE;
        put_on_wire(self, WIRE_BYTE_OUT, BITS_PER_BYTE);
    } else if (in_transfer && !(reg[SR2] & SR2_TRA) && !self->shift_is_full) {
        put_on_wire(self, WIRE_BYTE_IN, BITS_PER_BYTE);
    }
}

static void refresh(device *base) {
    i2c *self = (i2c *)base;
    const uint32_t *reg = base->reg;
    if (self->wire == WIRE_QUIET && (reg[CR1] & CR1_PE)) {
        go_on(self);
    }
    const bool by_dma = reg[CR2] & CR2_DMAEN;
    dma_request(base, DMA_FROM_PERIPHERAL, by_dma && (reg[SR1] & SR1_RXNE));
    dma_request(base, DMA_TO_PERIPHERAL, by_dma && (reg[SR1] & SR1_TXE));

    const uint32_t buffer_events = (reg[CR2] & CR2_ITBUFEN) ? SR1_RXNE | SR1_TXE : 0;
    const uint32_t events = reg[SR1] & (SR1_SB | SR1_ADDR | SR1_BTF | buffer_events);
    nvic_set_line(base, base->site->irq, (reg[CR2] & CR2_ITEVTEN) && events);
    nvic_set_line(base, base->site->irq + 1, (reg[CR2] & CR2_ITERREN) && (reg[SR1] & SR1_ERRORS));
}

/* After a START or a STOP. Bytes that have come in can still be read. */
static void end_transfer(i2c *self) {
    uint32_t *reg = self->base.reg;
    reg[SR1] &= ~(SR1_SB | SR1_ADDR | SR1_TXE | ((reg[SR2] & SR2_TRA) ? SR1_BTF : 0));
    reg[SR2] &= ~(SR2_TRA | SR2_MSL);
    self->may_go_on = self->has_byte_to_send = false;
}

static void finish_address(i2c *self, bool acknowledged) {
    uint32_t *reg = self->base.reg;
    self->may_go_on = acknowledged;
    self->earlier_ack = reg[CR1] & CR1_ACK;
    reg[SR1] |= acknowledged ? SR1_ADDR : SR1_AF;
    reg[SR2] = with_bits(reg[SR2], SR2_TRA, acknowledged && !(self->shift & 1));
}

static void finish_byte_out(i2c *self, bool acknowledged) {
    self->may_go_on = acknowledged;
    if (!acknowledged) {
        self->base.reg[SR1] |= SR1_AF;
    } else if (!self->has_byte_to_send) {
        self->base.reg[SR1] |= SR1_BTF;
    }
}

static void finish_byte_in(i2c *self, const chip_wiring *wiring) {
    uint32_t *reg = self->base.reg;
    const bool dma_ends = (reg[CR2] & CR2_DMAEN) && (reg[CR2] & CR2_LAST) &&
                          dma_items_left(&self->base, DMA_FROM_PERIPHERAL) == 1;
    const bool ack = (reg[CR1] & CR1_POS) ? self->earlier_ack : reg[CR1] & CR1_ACK;
    const uint8_t byte = wiring->i2c_read(wiring->context, ack && !dma_ends);
    self->earlier_ack = reg[CR1] & CR1_ACK;
    self->may_go_on = self->may_go_on && !dma_ends;
    if (reg[SR1] & SR1_RXNE) {
        self->shift = byte;
        self->shift_is_full = true;
        reg[SR1] |= SR1_BTF;
    } else {
        reg[DR] = byte;
        reg[SR1] |= SR1_RXNE;
    }
}

static void on_wire_done(device *base) {
    i2c *self = (i2c *)base;
    const chip_wiring *wiring = &base->chip->wiring;
    const wire_state done = self->wire;
    if (done == WIRE_START) {
        end_transfer(self);
        base->reg[CR1] &= ~CR1_START;
        base->reg[SR1] |= SR1_SB;
        base->reg[SR2] |= SR2_MSL | SR2_BUSY;
        wiring->i2c_start(wiring->context, clock_hz(base));
    } else if (done == WIRE_ADDRESS) {
        finish_address(self, wiring->i2c_write(wiring->context, self->shift));
    } else if (done == WIRE_BYTE_OUT) {
        finish_byte_out(self, wiring->i2c_write(wiring->context, self->shift));
    } else if (done == WIRE_BYTE_IN) {
        finish_byte_in(self, wiring);
    } else if (done == WIRE_STOP) {
        end_transfer(self);
        base->reg[CR1] &= ~CR1_STOP;
        wiring->i2c_stop(wiring->context);
        base->reg[SR2] = with_bits(base->reg[SR2], SR2_BUSY, self->sda_low);
    }
    self->wire = WIRE_QUIET;
    refresh(base);
}

void i2c_lines_changed(chip *mcu, bool scl_high, bool sda_high) {
    i2c *self = (i2c *)mcu->devices[I2C1];
    uint32_t *status = &self->base.reg[SR2];
    const bool is_stop = scl_high && !self->scl_low && sda_high && self->sda_low;
    self->scl_low = !scl_high;
    self->sda_low = !sda_high;
    if (self->scl_low || self->sda_low) {
        *status |= SR2_BUSY;
    } else if (is_stop && !(*status & SR2_MSL)) {
        *status &= ~SR2_BUSY;
        refresh(&self->base);
    }
}

static void leave_the_bus(i2c *self) {
    end_transfer(self);
    self->wire = WIRE_QUIET;
    device_ring_at(&self->base, NEVER);
}

void i2c_disturb(chip *mcu, bool loses_arbitration) {
    i2c *self = (i2c *)mcu->devices[I2C1];
    self->base.reg[SR1] |= SR1_BERR;
    if (loses_arbitration) {
        self->base.reg[SR1] |= SR1_ARLO;
        leave_the_bus(self);
    }
}

static uint32_t on_read(device *base, unsigned index) {
    i2c *self = (i2c *)base;
    uint32_t *reg = base->reg;
    const uint32_t value = reg[index];
    if (index == SR1) {
        self->seen = value;
    } else if (index == SR2 && (self->seen & reg[SR1] & SR1_ADDR)) {
        self->seen = 0;
        reg[SR1] = (reg[SR1] & ~SR1_ADDR) | ((reg[SR2] & SR2_TRA) ? SR1_TXE : 0);
        refresh(base);
    } else if (index == DR) {
        reg[DR] = self->shift_is_full ? self->shift : value;
        reg[SR1] = with_bits(reg[SR1] & ~SR1_BTF, SR1_RXNE, self->shift_is_full);
        self->shift_is_full = false;
        refresh(base);
    }
    return value;
}

static void take_byte(i2c *self, uint8_t byte) {
    uint32_t *reg = self->base.reg;
    if (self->seen & reg[SR1] & SR1_SB) {
        self->seen = 0;
        self->shift = byte;
        self->shift_is_full = false;
        reg[SR1] &= ~(SR1_SB | SR1_RXNE | SR1_BTF);
        put_on_wire(self, WIRE_ADDRESS, BITS_PER_BYTE);
    } else if (reg[SR1] & SR1_SB) {
        chip_violation(self->base.chip, "I2C1_DR gets the address before I2C1_SR1 has been read");
    } else {
        reg[DR] = byte;
        reg[SR1] &= ~(SR1_TXE | SR1_BTF);
        self->has_byte_to_send = true;
    }
}

static void take_control(i2c *self) {
    device *base = &self->base;
    if (base->reg[CR1] & CR1_SWRST) {
        device_reset(base);
        base->reg[CR1] = CR1_SWRST;
        base->chip->wiring.outputs_changed(base->chip->wiring.context); /* to see the lines anew */
    } else if (!(base->reg[CR1] & CR1_PE)) {
        leave_the_bus(self);
        base->reg[CR1] &= ~(CR1_START | CR1_ACK | CR1_POS);
        base->reg[SR1] = 0;
        self->shift_is_full = false;
    }
}

static void on_written(device *base, unsigned index, uint32_t old, uint32_t value) {
    if (index == CR1) {
        take_control((i2c *)base);
    } else if (index == DR) {
        take_byte((i2c *)base, (uint8_t)value);
    } else if (index == SR1) {
        base->reg[SR1] = old & (value | ~(uint32_t)SR1_ERRORS);
    } else if ((index == CCR || index == TRISE) && (base->reg[CR1] & CR1_PE)) {
        chip_violation(base->chip, "I2C1_%s is written while PE is on", registers[index].name);
    }
    refresh(base);
}

const device_model i2c_model = {registers,           COUNT_OF(registers), sizeof(i2c),
                                .refresh = refresh,  .read = on_read,     .written = on_written,
                                .ring = on_wire_done};
