#include "chip.h"

#include <avr_uart.h>
#include <sim_elf.h>
#include <stdio.h>

#define SUPPLY_MV 5000

static void print_byte(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq;
    (void)unused;
    putchar((int)byte);
}

static void do_not_sleep(avr_t *avr, avr_cycle_count_t cycles) {
    (void)avr;
    (void)cycles;
}

bool chip_open(chip *self, unsigned external_ram_bytes, const char *elf_path,
               unicycle_error *error) {
    static elf_firmware_t firmware;
    if (elf_read_firmware(elf_path, &firmware) != 0 || firmware.flashsize == 0) {
        return unicycle_fail(error, "%s: not an AVR program", elf_path);
    }
    avr_t *avr = avr_make_mcu_by_name("atmega2560");
    if (avr == NULL) {
        return unicycle_fail(error, "simavr has no ATmega2560");
    }
    avr->ramend = (uint16_t)(avr->ramend + external_ram_bytes);
    if (avr_init(avr) != 0) {
        return unicycle_fail(error, "simavr could not start");
    }
    avr_load_firmware(avr, &firmware);
    avr->frequency = CHIP_CYCLES_PER_US * 1000000;
    avr->vcc = avr->avcc = avr->aref = SUPPLY_MV;
    avr->log = LOG_ERROR;
    avr->gdb_port = 0; /* with any other, a crash would listen there */
    avr->sleep = do_not_sleep;

    uint32_t no_flags = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT),
                            print_byte, NULL);
    *self = (chip){.avr = avr,
                   .variables_end = avr->ioend + 1U + firmware.datasize + firmware.bsssize,
                   .lowest_stack = avr->ramend + 1U};
    return self->variables_end <= avr->ramend ||
           unicycle_fail(error, "%s: the variables need %u bytes more than the RAM", elf_path,
                         self->variables_end - avr->ramend);
}

/* A program moves the stack pointer's high byte and then its low one, with interrupts held off.
 * In between it points nowhere, so it is believed only where a push or a call has moved
 * it, by up to three bytes. */
static void watch_stack(chip *self, unsigned before, unsigned after) {
    if (before - after - 1U < 3U && after + 1U < self->lowest_stack) {
        self->lowest_stack = after + 1U;
    }
}

static unsigned stack_pointer(const avr_t *avr) {
    return avr->data[R_SPL] | (unsigned)avr->data[R_SPH] << 8;
}

bool chip_run(chip *self, uint64_t time_us, unicycle_error *error) {
    avr_t *avr = self->avr;
    while (avr->cycle < time_us * CHIP_CYCLES_PER_US && avr->state != cpu_Done) {
        const unsigned before = stack_pointer(avr);
        avr->run(avr);
        watch_stack(self, before, stack_pointer(avr));
        if (self->lowest_stack < self->variables_end) {
            return unicycle_fail(error, "out of RAM: the stack outgrew its %u bytes at 0x%x",
                                 avr->ramend + 1U - self->variables_end, avr->pc);
        }
        if (avr->state == cpu_Crashed) {
            return unicycle_fail(error, "the program crashed at 0x%x", avr->pc);
        }
    }
    return true;
}

unsigned chip_stack_bytes(const chip *self) {
    return self->avr->ramend + 1U - self->lowest_stack;
}

unsigned chip_spare_bytes(const chip *self) {
    return self->lowest_stack - self->variables_end;
}
