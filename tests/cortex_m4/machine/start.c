/* Runs a program's main() on QEMU's Cortex-M4F, with stdio and the exit code by semihosting. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define CPACR (*(volatile uint32_t *)0xE000ED88U)
#define CPACR_FPU_FULL_ACCESS (0xFU << 20)

extern char machine_stack_top[];
void initialise_monitor_handles(void); /* from newlib's librdimon */
void machine_reset(void);
int main(void);

void machine_reset(void) {
    CPACR |= CPACR_FPU_FULL_ACCESS;
    __asm__ volatile("dsb\n isb" ::: "memory");
    initialise_monitor_handles();
    const int code = main();
    fflush(NULL);
    _Exit(code);
}

__attribute__((used)) static void report_fault(const uint32_t *stacked_registers) {
    fflush(NULL);
    fprintf(stderr, "the processor took a fault at 0x%lx\n", (unsigned long)stacked_registers[6]);
    _Exit(EXIT_FAILURE);
}

__attribute__((naked)) static void fault(void) {
    __asm__("mov r0, sp\n b report_fault");
}

__attribute__((section(".vectors"), used)) static const uintptr_t vectors[] = {
    (uintptr_t)machine_stack_top, (uintptr_t)machine_reset, (uintptr_t)fault, (uintptr_t)fault};
