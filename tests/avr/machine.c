/* Runs a test program under avr_run, which prints the UART and ends when the processor sleeps with
 * its interrupts off. */
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <stdio.h>

static int put(char letter, FILE *stream) {
    (void)stream;
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)letter;
    return 0;
}

static FILE uart = FDEV_SETUP_STREAM(put, NULL, _FDEV_SETUP_WRITE);

__attribute__((constructor)) static void open_uart(void) {
    UCSR0B = _BV(TXEN0);
    stdout = &uart;
}

/* The linker puts this in place of exit(), which main() returns to. */
__attribute__((used)) void __wrap_exit(int status) {
    printf("exit status %d\n", status);
    cli();
    sleep_mode();
}
