/* Runs main(), and makes its result QEMU's exit status. */
#include <stdint.h>

extern char stack_top[];
void reset(void);
int main(void);

static void leave(uint32_t status) {
    const uint32_t request[] = {0x20026 /* the application has ended */, status};
    __asm__ volatile("mov r1, %0\n movs r0, #0x20\n bkpt 0xAB" ::"r"(request)
                     : "r0", "r1", "memory");
}

static void fault(void) {
    leave(99);
}

void reset(void) {
    *(volatile uint32_t *)0xE000ED88U |= 0xFU << 20; /* the FPU */
    __asm__ volatile("dsb\n isb" ::: "memory");
    leave((uint32_t)main());
}

__attribute__((section(".vectors"), used)) static const uintptr_t vectors[] = {
    (uintptr_t)stack_top, (uintptr_t)reset, (uintptr_t)fault, (uintptr_t)fault};
