#include "chip/peripherals/usart.h"

#include "chip/system/dma.h"
#include "chip/system/nvic.h"
#include "chip/system/rcc.h"

/* clang-format off */
enum { SR, DR, BRR, CR1, CR2, CR3, GTPR };
/* clang-format on */

#define SR_ORE BIT(3)
#define SR_IDLE                                                                                    \
    BIT(4) /* this flag and the next three have their enables at the same place in CR1 */
#define SR_RXNE BIT(5)
#define SR_TC BIT(6)
#define SR_TXE BIT(7)
#define CR1_RE BIT(2)
#define CR1_TE BIT(3)
#define CR1_PCE BIT(10)
#define CR1_M BIT(12)
#define CR1_UE BIT(13)
#define CR1_OVER8 BIT(15)
#define CR2_TWO_STOP_BITS BIT(13)
#define CR2_UNMODELLED 0x4800 /* LIN, synchronous */
#define CR3_EIE BIT(0)
#define CR3_DMAR BIT(6)
#define CR3_DMAT BIT(7)
#define CR3_UNMODELLED 0x32A /* IrDA, half duplex, smart card, flow control */
#define HELD_RETRY_NS MILLISECOND

static const register_spec registers[] = {
    [SR] = {"SR", 0, SR_TXE | SR_TC}, [DR] = {"DR", 0, 0},        [BRR] = {"BRR", 0xFFFF, 0},
    [CR1] = {"CR1", 0xBFFF, 0},       [CR2] = {"CR2", 0x7F6F, 0}, [CR3] = {"CR3", 0xFFF, 0},
    [GTPR] = {"GTPR", 0xFFFF, 0},
};

typedef struct usart {
    device base;
    uint8_t waiting;     /* for the transmitter, while TXE is clear */
    uint8_t shifting;    /* on the line */
    bool held;           /* that byte has not been let through yet */
    uint64_t sent_at_ns; /* 0 while the line is quiet */
    uint64_t idle_at_ns; /* 0 unless a byte has come since the last idle line */
    uint32_t seen;       /* the flags that a read of SR has shown, and a read of DR will clear */
} usart;

static bool has_all(uint32_t word, uint32_t bits) {
    return (word & bits) == bits;
}

static uint32_t cycles_per_bit(const device *base) {
    const uint32_t brr = base->reg[BRR];
    return (base->reg[CR1] & CR1_OVER8) ? (brr >> 4) * 8 + (brr & 7) : brr;
}

static uint64_t frame_ns(const device *base) {
    const unsigned bits = 10U + !!(base->reg[CR1] & CR1_M) + !!(base->reg[CR2] & CR2_TWO_STOP_BITS);
    return duration_ns((uint64_t)bits * cycles_per_bit(base),
                       rcc_bus_hz(base->chip, base->site->bus));
}

usart_format usart_format_of(const chip *mcu, device_id id) {
    const device *base = mcu->devices[id];
    const uint32_t cycles = cycles_per_bit(base);
    return (usart_format){
        .receiving = has_all(base->reg[CR1], CR1_UE | CR1_RE) && rcc_is_clocked(base),
        .baud = cycles != 0 ? (double)rcc_bus_hz(mcu, base->site->bus) / cycles : 0.0,
        .is_8n1 = !(base->reg[CR1] & (CR1_M | CR1_PCE))};
}

static void put_on_line(usart *self) {
    const chip_wiring *wiring = &self->base.chip->wiring;
    const uint64_t hold_ns = wiring->serial_hold_ns(wiring->context, self->base.id);
    self->held = hold_ns == NEVER;
    self->sent_at_ns =
        device_now_ns(&self->base) + frame_ns(&self->base) + (self->held ? HELD_RETRY_NS : hold_ns);
}

static void refresh(device *base) {
    usart *self = (usart *)base;
    uint32_t *reg = base->reg;
    if (self->sent_at_ns == 0 && !(reg[SR] & SR_TXE)) {
        self->shifting = self->waiting;
        reg[SR] |= SR_TXE;
        put_on_line(self);
    }
    const uint64_t sent_ns = self->sent_at_ns != 0 ? self->sent_at_ns : NEVER;
    const uint64_t idle_ns = self->idle_at_ns != 0 ? self->idle_at_ns : NEVER;
    device_ring_at(base, sent_ns < idle_ns ? sent_ns : idle_ns);

    dma_request(base, DMA_FROM_PERIPHERAL, (reg[SR] & SR_RXNE) && (reg[CR3] & CR3_DMAR));
    dma_request(base, DMA_TO_PERIPHERAL,
                (reg[SR] & SR_TXE) && (reg[CR3] & CR3_DMAT) && has_all(reg[CR1], CR1_UE | CR1_TE));
    const bool reports_overrun = (reg[CR1] & SR_RXNE) || has_all(reg[CR3], CR3_EIE | CR3_DMAR);
    nvic_set_line(base, base->site->irq,
                  (reg[SR] & reg[CR1] & (SR_IDLE | SR_RXNE | SR_TC | SR_TXE)) ||
                      ((reg[SR] & SR_ORE) && reports_overrun));
}

void usart_receive(chip *mcu, device_id id, uint8_t byte, bool is_last) {
    usart *self = (usart *)mcu->devices[id];
    device *base = &self->base;
    if (!usart_format_of(mcu, id).receiving) {
        return;
    }
    if (base->reg[SR] & SR_RXNE) {
        base->reg[SR] |= SR_ORE;
    } else {
        base->reg[DR] = byte;
        base->reg[SR] |= SR_RXNE;
    }
    self->idle_at_ns = is_last ? device_now_ns(base) + frame_ns(base) : 0;
    refresh(base);
}

void usart_overrun(chip *mcu, device_id id) {
    mcu->devices[id]->reg[SR] |= SR_RXNE | SR_ORE;
    refresh(mcu->devices[id]);
}

static void on_ring(device *base) {
    usart *self = (usart *)base;
    const uint64_t now_ns = device_now_ns(base);
    if (self->idle_at_ns != 0 && self->idle_at_ns <= now_ns) {
        self->idle_at_ns = 0;
        base->reg[SR] |= SR_IDLE;
    }
    if (self->sent_at_ns != 0 && self->sent_at_ns <= now_ns) {
        if (self->held) {
            put_on_line(self);
        } else {
            self->sent_at_ns = 0;
            base->reg[SR] |= (base->reg[SR] & SR_TXE) ? SR_TC : 0;
            base->chip->wiring.serial_sent(base->chip->wiring.context, base->id, self->shifting);
        }
    }
    refresh(base);
}

static uint32_t on_read(device *base, unsigned index) {
    usart *self = (usart *)base;
    if (index == SR) {
        self->seen = base->reg[SR];
    } else if (index == DR) {
        base->reg[SR] &= ~(SR_RXNE | (self->seen & (SR_ORE | SR_IDLE)));
        self->seen &= SR_TC;
        refresh(base);
    }
    return base->reg[index];
}

static void transmit(usart *self, uint8_t byte) {
    device *base = &self->base;
    if (!has_all(base->reg[CR1], CR1_UE | CR1_TE) || cycles_per_bit(base) < 8) {
        chip_violation(base->chip, "%s_DR is written before the baud rate, UE and TE are set",
                       base->site->name);
    } else if (!(base->reg[SR] & SR_TXE)) {
        chip_violation(base->chip, "%s_DR is written over a byte that has not been sent",
                       base->site->name);
    } else {
        self->waiting = byte;
        base->reg[SR] &= ~(SR_TXE | (self->seen & SR_TC));
        self->seen &= ~SR_TC;
    }
}

static void on_written(device *base, unsigned index, uint32_t old, uint32_t value) {
    if (index == SR) {
        base->reg[SR] = old & (value | ~(SR_RXNE | SR_TC));
    } else if (index == DR) {
        transmit((usart *)base, (uint8_t)value);
    } else if ((base->reg[CR2] & CR2_UNMODELLED) || (base->reg[CR3] & CR3_UNMODELLED)) {
        device_lacks(base, "modes other than plain asynchronous, or flow control");
    }
    refresh(base);
}

const device_model usart_model = {registers,          COUNT_OF(registers), sizeof(usart),
                                  .refresh = refresh, .read = on_read,     .written = on_written,
                                  .ring = on_ring};
