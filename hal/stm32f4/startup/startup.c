/* The vector table, and what runs before and after main(). */
#include "core.h"
#include "registers.h"

#include <stddef.h>
#include <string.h>
#include <unicycle/stm32f4.h>

typedef void (*handler)(void);

/* From the linker script. */
extern char unicycle_stack_top[];
extern char unicycle_data_start[], unicycle_data_end[], unicycle_data_image[];
extern char unicycle_bss_start[], unicycle_bss_end[];
extern const handler unicycle_constructors_start[], unicycle_constructors_end[];

int main(int argc, char **argv);
void unicycle_stm32f4_reset(void);

/* Stays here for a debugger to see, until the watchdog restarts the board. A fault may come from
 * a stack that has overflowed, so this takes a fresh one. */
__attribute__((naked)) static void halt(void) {
    __asm__("   cpsid i\n"
            "   ldr r0, =unicycle_stack_top\n"
            "   mov sp, r0\n"
            "   bl unicycle_stm32f4_cut_motors\n"
            "1: wfi\n"
            "   b 1b\n"
            "   .ltorg\n");
}

enum {
    CORE_EXCEPTIONS = 14, /* after reset */
    INTERRUPTS = IRQ_SPI4 + 1
};

/* An interrupt with a null handler causes a hard fault, and so halts too. */
__attribute__((section(".vectors"), used)) static const struct {
    char *stack_top;
    handler reset;
    handler exceptions[CORE_EXCEPTIONS];
    handler interrupts[INTERRUPTS];
} vectors = {
    .stack_top = unicycle_stack_top,
    .reset = unicycle_stm32f4_reset,
    .exceptions = {halt, halt, halt, halt, halt, halt, halt, halt, halt, halt, halt, halt, halt,
                   halt},
    .interrupts =
        {
            [IRQ_I2C1_EV] = unicycle_stm32f4_i2c1_interrupt,
            [IRQ_I2C1_ER] = unicycle_stm32f4_i2c1_interrupt,
            [IRQ_USART1] = unicycle_stm32f4_usart1_interrupt,
            [IRQ_USART2] = unicycle_stm32f4_usart2_interrupt,
            [IRQ_TIM5] = unicycle_stm32f4_tim5_interrupt,
            [IRQ_USART6] = unicycle_stm32f4_usart6_interrupt,
        },
};

static size_t bytes_between(const void *start, const void *end) {
    return (uintptr_t)end - (uintptr_t)start;
}

/* Inlined, it could use the FPU or the variables before they are set up. */
__attribute__((noinline)) static void run_program(void) {
    const size_t constructors =
        bytes_between(unicycle_constructors_start, unicycle_constructors_end) / sizeof(handler);
    for (size_t i = 0; i < constructors; i++) {
        unicycle_constructors_start[i]();
    }
    char *no_arguments[] = {NULL};
    (void)main(0, no_arguments);
}

void unicycle_stm32f4_reset(void) {
    SCB_VTOR = (uint32_t)(uintptr_t)&vectors;
    SCB_CPACR |= SCB_CPACR_FPU;
    memory_barrier();
    unmask_interrupts();
    unicycle_stm32f4_cut_motors(); /* the driver's inputs float until now */

    memcpy(unicycle_data_start, unicycle_data_image,
           bytes_between(unicycle_data_start, unicycle_data_end));
    memset(unicycle_bss_start, 0, bytes_between(unicycle_bss_start, unicycle_bss_end));
    memory_barrier();
    run_program();
    halt();
}
