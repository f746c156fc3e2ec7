/* Timers, EXTI, the ADC's triggers, I2C by DMA and by the two-byte rule, CRC and bit-banding. */
#include "exercise.h"

#define TIM2(offset) WORD(0x40000000 + (offset))
#define ADC1(offset) WORD(0x40012000 + (offset))
#define I2C1(offset) WORD(0x40005400 + (offset))
#define STREAM0(controller, offset) WORD((controller) + 0x10 + (offset))

/* clang-format off */
enum { DMA1 = 0x40026000, DMA2 = 0x40026400 };
enum { CR1 = 0, CR2 = 4, DIER = 0xC, SR = 0x10, EGR = 0x14, CNT = 0x24, PSC = 0x28, ARR = 0x2C };
enum { I2C_DR = 0x10, I2C_SR1 = 0x14, I2C_SR2 = 0x18, I2C_CCR = 0x1C };
enum { PE = 1, START = 0x100, STOP = 0x200, ACK = 0x400, POS = 0x800 };
/* clang-format on */

static volatile uint32_t updates;
static volatile uint32_t presses;

void on_timer(void) {
    TIM2(SR) = ~BIT(0);
    updates++;
}

void on_button(void) {
    WORD(0x40013C14) = BIT(13);
    presses++;
}

static void start_stream(uint32_t controller, uint32_t from, volatile void *to, uint32_t count,
                         uint32_t control) {
    WORD(controller + 8) = 0x3D;
    STREAM0(controller, 4) = count;
    STREAM0(controller, 8) = from;
    STREAM0(controller, 12) = (uint32_t)(uintptr_t)to;
    STREAM0(controller, 0) = control | BIT(10) | 1;
}

static void run_timer(const char *name, uint32_t control) {
    TIM2(CR1) = BIT(2);
    TIM2(EGR) = 1;
    updates = 0;
    TIM2(CR1) = control | BIT(2) | 1;
    wait_cycles(164000); /* ten periods and a quarter */
    TIM2(CR1) = 0;
    const uint32_t count = TIM2(CNT);
    print(name, updates << 16 | count);
}

static void use_timer(void) {
    TIM2(PSC) = 159;
    TIM2(ARR) = 99;
    TIM2(DIER) = 1;
    NVIC_ISER0 = BIT(28);
    run_timer("timer_up", 0);
    run_timer("timer_centred", BIT(5));
    run_timer("timer_one_pulse", BIT(3));
    TIM2(DIER) = 0;
}

static void use_adc(void) {
    static volatile uint16_t results[32];
    set_pin(GPIOA, 4, 3, 0);
    ADC1(0x34) = 4;
    ADC1(0x38) = 17 << 15;
    TIM2(CR2) = 2 << 4;
    start_stream(DMA2, 0x4001204C, results, 32, BIT(13) | BIT(11));
    ADC1(8) = BIT(28) | 6 << 24 | BIT(8) | 1;
    run_timer("timer_as_trigger", 0);
    print("triggered_conversions", 32 - STREAM0(DMA2, 4));
    print("idle_current", results[9]);
    ADC1(8) |= BIT(22);
    while (!(ADC1(0) & BIT(2))) {
    }
    print("reference", ADC1(0x3C));
    STREAM0(DMA2, 0) = 0;
}

/* As CubeMX sets it up: a scan by DMA, cut into groups. Returns the results after each of four
 * starts, a digit each. */
static uint32_t convert_in_groups(uint32_t group, volatile uint16_t results[16]) {
    ADC1(8) = 0;
    ADC1(4) = BIT(8) | BIT(11) | (group - 1) << 13;
    ADC1(0x2C) = 2 << 20;
    ADC1(0x34) = 17 | 4 << 5 | 16 << 10;
    start_stream(DMA2, 0x4001204C, results, 16, BIT(13) | BIT(11));
    ADC1(8) = BIT(8) | 1;
    uint32_t totals = 0;
    for (int start = 0; start < 4; start++) {
        ADC1(8) |= BIT(30);
        wait_cycles(1000);
        totals = totals << 4 | (16 - STREAM0(DMA2, 4));
    }
    STREAM0(DMA2, 0) = 0;
    return totals;
}

static void use_discontinuous_modes(void) {
    static volatile uint16_t results[16];
    print("groups_of_two", convert_in_groups(2, results));
    print("groups_of_one", convert_in_groups(1, results));
    print("second_in_sequence", results[1]);
    print("first_again", results[3]);

    ADC1(4) = BIT(8) | BIT(12);
    ADC1(0x38) = 1 << 20 | 4 << 10 | 17 << 15;
    ADC1(0) = 0;
    uint32_t ended = 0;
    for (int start = 0; start < 2; start++) {
        ADC1(8) |= BIT(22);
        wait_cycles(1000);
        ended = ended << 4 | (ADC1(0) >> 2 & 1);
    }
    print("injected_ends", ended);
    print("second_injected", ADC1(0x40));
}

static void i2c_address(uint32_t byte, uint32_t control) {
    I2C1(CR1) = PE | START | control;
    while (!(I2C1(I2C_SR1) & BIT(0))) {
    }
    I2C1(I2C_DR) = byte;
    while (!(I2C1(I2C_SR1) & (BIT(1) | BIT(10)))) {
    }
}

static void i2c_stop(void) {
    I2C1(CR1) |= STOP;
    while (I2C1(CR1) & STOP) {
    }
}

static void i2c_point_at(uint32_t index) {
    i2c_address(0xA4, 0);
    (void)I2C1(I2C_SR2);
    I2C1(I2C_DR) = index;
    while (!(I2C1(I2C_SR1) & BIT(2))) {
    }
    i2c_stop();
}

static void use_i2c(void) {
    static volatile uint8_t data[12];
    WORD(GPIOB + 4) = BIT(8) | BIT(9);
    set_pin(GPIOB, 8, 2, 4);
    set_pin(GPIOB, 9, 2, 4);
    I2C1(CR2) = 16;
    I2C1(I2C_CCR) = 80;
    i2c_address(0x50, 0);
    print("stranger_status", I2C1(I2C_SR1));
    I2C1(I2C_SR1) = 0;
    i2c_stop();

    i2c_point_at(0x0C);
    i2c_address(0xA5, ACK);
    I2C1(CR1) = PE | POS;
    (void)I2C1(I2C_SR2);
    while (!(I2C1(I2C_SR1) & BIT(2))) {
    }
    i2c_stop();
    const uint32_t high = I2C1(I2C_DR);
    print("gravity_by_two_byte_rule", high << 8 | I2C1(I2C_DR));

    i2c_point_at(0x08);
    I2C1(CR2) = 16 | BIT(11) | BIT(12);
    start_stream(DMA1, 0x40005410, data, 12, BIT(25));
    const uint32_t begin = CYCLES;
    i2c_address(0xA5, ACK);
    (void)I2C1(I2C_SR2);
    while (STREAM0(DMA1, 0) & 1) {
    }
    i2c_stop();
    print("cycles_of_13_i2c_bytes", CYCLES - begin);
    print("gravity_by_dma", (uint32_t)data[4] << 8 | data[5]);
    print("bus_status", I2C1(I2C_SR2));
}

static void use_memory_helpers(void) {
    static const uint32_t constant = 0x12345678;
    static volatile uint32_t copy;
    start_stream(DMA2, (uint32_t)(uintptr_t)&constant, &copy, 4, BIT(9) | BIT(7));
    WORD(0x22000000 + ((uintptr_t)&copy - 0x20000000) * 32 + 31 * 4) = 1;
    print("copied_and_bit_set", copy);
    WORD(0x42000000 + 0x23830 * 32 + 12 * 4) = 1; /* the CRC unit's clock */
    WORD(0x40023000) = constant;
    print("crc", WORD(0x40023000));
}

static void wait_for_three_presses(void) {
    WORD(0x40013814) = 2 << 4;
    WORD(0x40013C0C) = BIT(13);
    WORD(0x40013C00) = BIT(13);
    WORD(0xE000E104) = BIT(40 - 32);
    uint32_t begin = 0;
    while (presses < 3) {
        begin = presses == 1 ? CYCLES : begin;
        __asm__ volatile("wfi");
    }
    print("cycles_between_three_presses", CYCLES - begin);
}

void exercise_peripherals(void) {
    RCC_AHB1ENR |= BIT(21) | BIT(22);
    RCC_APB1ENR |= BIT(0) | BIT(21);
    RCC_APB2ENR |= BIT(8) | BIT(14);
    use_timer();
    use_adc();
    use_discontinuous_modes();
    use_i2c();
    use_memory_helpers();
    wait_for_three_presses();
}
