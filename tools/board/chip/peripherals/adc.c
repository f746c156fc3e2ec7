#include "chip/peripherals/adc.h"

#include "chip/system/dma.h"
#include "chip/system/nvic.h"
#include "chip/system/rcc.h"

/* clang-format off */
enum {
    SR, CR1, CR2, SMPR1, SMPR2, JOFR1, JOFR2, JOFR3, JOFR4, HTR, LTR, SQR1, SQR2, SQR3, JSQR,
    JDR1, JDR2, JDR3, JDR4, DR
};
enum { COMMON_CSR, COMMON_CCR };
/* clang-format on */

#define SR_EOC BIT(1)
#define SR_JEOC BIT(2)
#define SR_JSTRT BIT(3)
#define SR_STRT BIT(4)
#define SR_OVR BIT(5)
#define CR1_EOCIE BIT(5)
#define CR1_JEOCIE BIT(7)
#define CR1_SCAN BIT(8)
#define CR1_DISCEN BIT(11)
#define CR1_JDISCEN BIT(12)
#define CR1_OVRIE BIT(26)
#define CR1_UNMODELLED 0x00C00400 /* watchdog, automatic injection */
#define CR2_ADON BIT(0)
#define CR2_CONT BIT(1)
#define CR2_DMA BIT(8)
#define CR2_DDS BIT(9)
#define CR2_EOCS BIT(10)
#define CR2_ALIGN BIT(11)
#define CR2_JSWSTART BIT(22)
#define CR2_JEXTEN (BIT(20) | BIT(21))
#define CR2_SWSTART BIT(30)

#define FASTEST_HZ 36000000U
/* Continuous conversions come no closer than this, or they would take most of the host's time. */
#define SHORTEST_CONTINUOUS_NS (40 * MICROSECOND)

static const register_spec registers[] = {
    [SR] = {"SR", 0, 0},
    [CR1] = {"CR1", 0x07C0FFFF, 0},
    [CR2] = {"CR2", 0x3F3F0F03, 0},
    [SMPR1] = {"SMPR1", 0x07FFFFFF, 0},
    [SMPR2] = {"SMPR2", 0x3FFFFFFF, 0},
    [JOFR1] = {"JOFR1", 0xFFF, 0},
    [JOFR2] = {"JOFR2", 0xFFF, 0},
    [JOFR3] = {"JOFR3", 0xFFF, 0},
    [JOFR4] = {"JOFR4", 0xFFF, 0},
    [HTR] = {"HTR", 0xFFF, 0xFFF},
    [LTR] = {"LTR", 0xFFF, 0},
    [SQR1] = {"SQR1", 0x00FFFFFF, 0},
    [SQR2] = {"SQR2", 0x3FFFFFFF, 0},
    [SQR3] = {"SQR3", 0x3FFFFFFF, 0},
    [JSQR] = {"JSQR", 0x003FFFFF, 0},
    [JDR1] = {"JDR1", 0, 0},
    [JDR2] = {"JDR2", 0, 0},
    [JDR3] = {"JDR3", 0, 0},
    [JDR4] = {"JDR4", 0, 0},
    [DR] = {"DR", 0, 0},
};

typedef struct sequence {
    bool running;
    unsigned position;
} sequence;

typedef struct adc {
    device base;
    sequence regular;
    sequence injected; /* goes first */
    bool unread;       /* DR holds a result that nothing has taken */
    bool dma_finished; /* without DDS, requests end with the stream's last item */
} adc;

/* A trigger then converts only the next few channels of the sequence. */
static bool is_discontinuous(const adc *self, const sequence *which) {
    return self->base.reg[CR1] & (which == &self->injected ? CR1_JDISCEN : CR1_DISCEN);
}

static unsigned length_of(const adc *self, const sequence *which) {
    const uint32_t *reg = self->base.reg;
    if (!(reg[CR1] & CR1_SCAN) && !is_discontinuous(self, which)) {
        return 1;
    }
    return 1 + (which == &self->injected ? field(reg[JSQR], 20, 2) : field(reg[SQR1], 20, 4));
}

static unsigned current_channel(const adc *self) {
    const uint32_t *reg = self->base.reg;
    if (self->injected.running) { /* a short injected sequence ends at JSQ4 */
        return field(reg[JSQR], 5 * (3 - field(reg[JSQR], 20, 2) + self->injected.position), 5);
    }
    return field(reg[SQR3 - self->regular.position / 6], self->regular.position % 6 * 5, 5);
}

static unsigned dropped_bits(const adc *self) {
    return 2 * field(self->base.reg[CR1], 24, 2);
}

static void convert_next(adc *self) {
    static const unsigned sample_cycles[] = {3, 15, 28, 56, 84, 112, 144, 480};
    device *base = &self->base;
    if (!self->regular.running && !self->injected.running) {
        device_ring_at(base, NEVER);
        return;
    }
    const uint32_t divider = 2 + 2 * field(base->chip->devices[ADC_COMMON]->reg[COMMON_CCR], 16, 2);
    const uint32_t hz = rcc_bus_hz(base->chip, BUS_APB2) / divider;
    if (hz > FASTEST_HZ) {
        chip_violation(base->chip, "the ADC's clock is %g MHz, above its limit of 36", hz / 1e6);
    }
    const unsigned channel = current_channel(self);
    const unsigned code = field(base->reg[channel < 10 ? SMPR2 : SMPR1], channel % 10 * 3, 3);
    const uint64_t length_ns = duration_ns(sample_cycles[code] + 12 - dropped_bits(self), hz);
    const uint64_t shortest_ns = (base->reg[CR2] & CR2_CONT) ? SHORTEST_CONTINUOUS_NS : 0;
    device_ring_in(base, length_ns > shortest_ns ? length_ns : shortest_ns);
}

static void start(adc *self, sequence *which) {
    if (!which->running) {
        const bool resumes =
            is_discontinuous(self, which) && which->position < length_of(self, which);
        *which = (sequence){.running = true, .position = resumes ? which->position : 0};
        self->base.reg[SR] |= which == &self->injected ? SR_JSTRT : SR_STRT;
        convert_next(self);
    }
}

static void signal_flags(adc *self) {
    device *base = &self->base;
    const uint32_t *reg = base->reg;
    const bool raised = ((reg[SR] & SR_EOC) && (reg[CR1] & CR1_EOCIE)) ||
                        ((reg[SR] & SR_JEOC) && (reg[CR1] & CR1_JEOCIE)) ||
                        ((reg[SR] & SR_OVR) && (reg[CR1] & CR1_OVRIE));
    nvic_set_line(base, base->site->irq, raised);
    dma_request(base, DMA_FROM_PERIPHERAL,
                self->unread && (reg[CR2] & CR2_DMA) && !self->dma_finished && !(reg[SR] & SR_OVR));
}

static void finish_injected(adc *self, uint32_t result) {
    uint32_t *reg = self->base.reg;
    const unsigned position = self->injected.position++;
    reg[JDR1 + position] =
        (result - reg[JOFR1 + position]) << ((reg[CR2] & CR2_ALIGN) ? 3 : 0) & 0xFFFF;
    if (self->injected.position >= length_of(self, &self->injected)) {
        self->injected.running = false;
        reg[SR] |= SR_JEOC;
    } else if (is_discontinuous(self, &self->injected)) {
        self->injected.running = false;
    }
}

static void finish_regular(adc *self, uint32_t result) {
    uint32_t *reg = self->base.reg;
    const bool by_dma = (reg[CR2] & CR2_DMA) && !self->dma_finished;
    if (self->unread && (by_dma || (reg[CR2] & CR2_EOCS))) {
        reg[SR] |= SR_OVR;
        self->regular = (sequence){0};
        return;
    }
    reg[DR] = result << ((reg[CR2] & CR2_ALIGN) ? 4 + dropped_bits(self) : 0);
    self->unread = true;
    self->regular.position = (self->regular.position + 1) % length_of(self, &self->regular);
    self->regular.running = self->regular.position != 0 || (reg[CR2] & CR2_CONT);
    if (is_discontinuous(self, &self->regular)) {
        self->regular.running = self->regular.position % (1 + field(reg[CR1], 13, 3)) != 0;
    }
    reg[SR] |= self->regular.position == 0 || (reg[CR2] & CR2_EOCS) ? SR_EOC : 0;
}

static void on_converted(device *base) {
    adc *self = (adc *)base;
    const chip_wiring *wiring = &base->chip->wiring;
    const uint32_t result =
        (uint32_t)wiring->analog(wiring->context, current_channel(self)) >> dropped_bits(self);
    if (self->injected.running) {
        finish_injected(self, result);
    } else {
        finish_regular(self, result);
    }
    convert_next(self);
    signal_flags(self);
}

bool adc_listens_to(const chip *mcu, device_id timer, unsigned source) {
    static const struct {
        device_id timer;
        unsigned source;
    } triggers[16] = {{TIM1, 1},
                      {TIM1, 2},
                      {TIM1, 3},
                      {TIM2, 2},
                      {TIM2, 3},
                      {TIM2, 4},
                      {TIM2, TIMER_TRIGGER_OUTPUT},
                      {TIM3, 1},
                      {TIM3, TIMER_TRIGGER_OUTPUT},
                      {TIM4, 4},
                      {TIM5, 1},
                      {TIM5, 2},
                      {TIM5, 3}};
    const uint32_t control = mcu->devices[ADC1]->reg[CR2];
    const unsigned chosen = field(control, 24, 4);
    return (control & CR2_ADON) && field(control, 28, 2) != 0 && triggers[chosen].timer == timer &&
           triggers[chosen].source == source;
}

void adc_trigger(chip *mcu) {
    adc *self = (adc *)mcu->devices[ADC1];
    if (!(self->base.reg[SR] & SR_OVR)) {
        start(self, &self->regular);
    }
}

static uint32_t on_read(device *base, unsigned index) {
    adc *self = (adc *)base;
    if (index == DR) {
        const bool last = dma_items_left(base, DMA_FROM_PERIPHERAL) == 1;
        self->dma_finished = self->dma_finished || (last && !(base->reg[CR2] & CR2_DDS));
        self->unread = false;
        base->reg[SR] &= ~SR_EOC;
        signal_flags(self);
    }
    return base->reg[index];
}

static void take_control(adc *self, uint32_t old, uint32_t value) {
    device *base = &self->base;
    if ((value & (CR2_SWSTART | CR2_JSWSTART)) && !(old & CR2_ADON)) {
        chip_violation(base->chip, "ADC1 is started before ADON has switched it on");
    } else if (!(base->reg[CR2] & CR2_ADON)) {
        self->regular = self->injected = (sequence){0};
        convert_next(self);
    } else if (value & (CR2_SWSTART | CR2_JSWSTART)) {
        start(self, (value & CR2_SWSTART) ? &self->regular : &self->injected);
    }
    self->dma_finished = self->dma_finished && (base->reg[CR2] & CR2_DMA);
    if (field(old ^ base->reg[CR2], 24, 6) != 0 || ((old ^ base->reg[CR2]) & CR2_ADON)) {
        chip_catch_up(base->chip); /* a timer may have a new listener */
        chip_refresh(base->chip);
    }
}

static void on_written(device *base, unsigned index, uint32_t old, uint32_t value) {
    adc *self = (adc *)base;
    if (index == SR) {
        base->reg[SR] = old & value;
        self->unread = self->unread && !(old & ~value & (SR_OVR | SR_EOC));
    } else if (index == CR2) {
        take_control(self, old, value);
    }
    if ((base->reg[CR1] & CR1_UNMODELLED) || (base->reg[CR2] & CR2_JEXTEN)) {
        device_lacks(base, "the analog watchdog, or automatic or triggered injection");
    }
    signal_flags(self);
}

const device_model adc_model = {registers,       COUNT_OF(registers),   sizeof(adc),
                                .read = on_read, .written = on_written, .ring = on_converted};

static const register_spec common_registers[] = {
    [COMMON_CSR] = {"CSR", 0, 0}, [COMMON_CCR] = {"CCR", 0x00C3EF1F, 0}};

static uint32_t common_read(device *self, unsigned index) {
    return index == COMMON_CSR ? self->chip->devices[ADC1]->reg[SR] : self->reg[index];
}

const device_model adc_common_model = {common_registers, COUNT_OF(common_registers), 0,
                                       .read = common_read};
