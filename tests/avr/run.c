/* avr_run PROGRAM.elf: runs a program to its end on an ATmega2560 with external RAM, and prints its
 * UART. */
#include "chip.h"

#include <stdio.h>

#define PATIENCE_S 120
#define EXTERNAL_RAM_BYTES 0x2000U

static bool run(const char *path, unicycle_error *error) {
    chip self;
    if (!chip_open(&self, EXTERNAL_RAM_BYTES, path, error) ||
        !chip_run(&self, PATIENCE_S * UINT64_C(1000000), error)) {
        return false;
    }
    printf("spare RAM: %u bytes\n", chip_spare_bytes(&self));
    return self.avr->state == cpu_Done ||
           unicycle_fail(error, "the program had not ended after %d s", PATIENCE_S);
}

int main(int argc, char **argv) {
    unicycle_error error;
    if (argc == 2 ? run(argv[1], &error) : unicycle_fail(&error, "usage: avr_run PROGRAM.elf")) {
        return 0;
    }
    fprintf(stderr, "error: %s\n", error.text);
    return 1;
}
