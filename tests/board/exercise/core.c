/* Time, priorities, masks, stacks, and what an interrupt must leave as it was. */
#include "exercise.h"

#define SYSTICK_CTRL WORD(0xE000E010)
#define SYSTICK_LOAD WORD(0xE000E014)
#define SYSTICK_VAL WORD(0xE000E018)
#define LESSER BIT(6)
#define URGENT BIT(7)

static volatile uint32_t ticks;
static volatile uint32_t story; /* a hexadecimal digit for each thing that happens */
static volatile uint32_t exc_return;
static volatile float scratch;

static void note(uint32_t digit) {
    __asm__ volatile("isb" ::: "memory");
    story = story << 4 | digit;
}

static void tell(const char *name) {
    print(name, story);
    story = 0;
}

void on_systick(void) {
    ticks++;
    scratch = scratch * 0.5f + (ticks % 2 ? 3.0f : -7.0f);
    scratch = scratch > 0.0f ? scratch : 1.0f;
}

void on_urgent_interrupt(void) {
    note(0xA);
}

void on_lesser_interrupt(void) {
    note(0xB);
    NVIC_ISPR0 = URGENT;
    note(0xC);
}

void on_supervisor_call(void) {
    exc_return = (uint32_t)(uintptr_t)__builtin_return_address(0);
    SCB_ICSR = BIT(28);
    note(0xD);
}

void on_pendable_call(void) {
    note(0xE);
}

static void start_systick(uint32_t period) {
    SYSTICK_LOAD = period - 1;
    SYSTICK_VAL = 0;
    ticks = 0;
    SYSTICK_CTRL = 7;
}

static void count_time(void) {
    uint32_t begin = CYCLES;
    __asm__ volatile("movw r0, #10000\n 1: subs r0, #1\n it eq\n moveq r1, r1\n bne 1b" ::
                         : "r0", "cc");
    print("cycles_of_40000_instructions", CYCLES - begin);

    begin = CYCLES;
    start_systick(16000);
    while (ticks < 100) {
        __asm__ volatile("wfi");
    }
    print("cycles_of_100_systicks", CYCLES - begin);
    SYSTICK_CTRL = 0;
}

static void nest_and_mask(void) {
    NVIC_IPR1 = 0x40800000;
    NVIC_ISER0 = LESSER | URGENT;
    NVIC_ISPR0 = LESSER;
    note(1);
    tell("nested");

    __asm__ volatile("cpsid i");
    NVIC_ISPR0 = LESSER | URGENT;
    __asm__ volatile("wfi");
    note(1);
    __asm__ volatile("cpsie i");
    note(2);
    tell("primask");

    __asm__ volatile("msr basepri, %0" ::"r"(0x80));
    NVIC_ISPR0 = LESSER | URGENT;
    note(1);
    __asm__ volatile("msr basepri, %0" ::"r"(0));
    note(2);
    tell("basepri");
}

static void call_from_process_stack(void) {
    static uint64_t stack[64];
    __asm__ volatile("msr psp, %0\n movs r0, #2\n msr control, r0\n isb\n svc 0\n"
                     "mrs r0, control\n bic r0, #2\n msr control, r0\n isb" ::"r"(stack + 64)
                     : "r0", "cc", "memory");
    note(1);
    tell("svc_then_pendsv");
    print("exc_return", exc_return);
}

/* Floats, their flags and IT blocks, none of which an interrupt may disturb. */
static uint32_t compute(void) {
    static volatile float origin;
    float x = origin + 0.3f;
    uint32_t hash = 0;
    for (int i = 0; i < 20000; i++) {
        x = 3.9f * x * (1.0f - x);
        hash = x > 0.5f ? hash * 31 + 1 : hash ^ (uint32_t)(x * 1e6f);
    }
    return hash;
}

void exercise_core(void) {
    count_time();
    nest_and_mask();
    call_from_process_stack();
    print("computed_in_peace", compute());
    start_systick(307);
    print("computed_under_interrupts", compute());
    SYSTICK_CTRL = 0;
    print("interrupts_taken", ticks);
}
