#include "exercise.h"

#define USART2_SR WORD(0x40004400)
#define USART2_DR WORD(0x40004404)
#define USART2_BRR WORD(0x40004408)
#define USART2_CR1 WORD(0x4000440C)
#define IWDG_KR WORD(0x40003000)
#define IWDG_PR WORD(0x40003004)
#define IWDG_RLR WORD(0x40003008)
#define IWDG_SR WORD(0x4000300C)
#define SCB_AIRCR WORD(0xE000ED0C)
#define SCB_CPACR WORD(0xE000ED88)
#define DEMCR WORD(0xE000EDFC)
#define DWT_CTRL WORD(0xE0001000)

extern volatile char bss_start[], bss_end[];
void start(void);

static void put(char character) {
    while (!(USART2_SR & BIT(7))) {
    }
    USART2_DR = (uint8_t)character;
}

void print(const char *name, uint32_t value) {
    while (*name != '\0') {
        put(*name++);
    }
    put(' ');
    for (int shift = 28; shift >= 0; shift -= 4) {
        put("0123456789abcdef"[value >> shift & 0xF]);
    }
    put('\n');
    while (!(USART2_SR & BIT(6))) {
    }
}

void set_pin(uint32_t port, unsigned pin, uint32_t mode, uint32_t function) {
    WORD(port + 0x20 + pin / 8 * 4) |= function << pin % 8 * 4;
    WORD(port) |= mode << 2 * pin;
}

void wait_cycles(uint32_t cycles) {
    const uint32_t begin = CYCLES;
    while (CYCLES - begin < cycles) {
    }
}

static void set_up(void) {
    for (uintptr_t i = 0; i < (uintptr_t)bss_end - (uintptr_t)bss_start; i++) {
        bss_start[i] = 0;
    }
    SCB_CPACR = 0xF << 20;
    DEMCR = BIT(24);
    DWT_CTRL |= 1;
    RCC_AHB1ENR = 0x7;
    RCC_APB1ENR = BIT(17);
    set_pin(GPIOA, 2, 2, 7);
    USART2_BRR = 16;
    USART2_CR1 = BIT(13) | BIT(3);
}

static void start_watchdog(void) {
    IWDG_KR = 0xCCCC;
    IWDG_KR = 0x5555;
    IWDG_PR = 4;
    IWDG_RLR = 50;
    const uint32_t begin = CYCLES;
    while (IWDG_SR != 0) {
    }
    print("cycles_of_watchdog_update", CYCLES - begin);
    IWDG_KR = 0xAAAA;
}

/* It boots three times: at power-on, by its own request, and by the watchdog. */
void start(void) {
    set_up();
    const uint32_t causes = RCC_CSR >> 24;
    RCC_CSR |= BIT(24);
    if (causes & BIT(3)) {
        print("power_on_flags", causes);
        exercise_core();
        exercise_peripherals();
        SCB_AIRCR = 0x05FA0004;
    } else if (causes & BIT(4)) {
        print("software_reset_flags", causes);
        start_watchdog();
    } else {
        print("watchdog_reset_flags", causes);
    }
    for (;;) {
        __asm__ volatile("wfe\n yield\n wfi");
    }
}

__attribute__((section(".vectors"), used)) static const struct {
    // cppcheck-suppress unusedStructMember ; the core reads both
    uint32_t stack_top;
    // cppcheck-suppress unusedStructMember
    void (*handlers[56])(void); /* from exception 1 */
} vectors = {0x20018000,
             {[0] = start,
              [10] = on_supervisor_call,
              [13] = on_pendable_call,
              [14] = on_systick,
              [15 + 6] = on_lesser_interrupt,
              [15 + 7] = on_urgent_interrupt,
              [15 + 28] = on_timer,
              [15 + 40] = on_button}};
