#include "link.h"

#include "board.h"
#include "clock.h"
#include "line_queue.h"
#include "uart.h"

#include <string.h>
#include <unicycle/stm32f4.h>

enum {
    WIFI,
    STLINK,
    PORTS
};

/* Neither port has flow control, so only its baud rate can make it slow. At equal rates they send
 * from one buffer. Otherwise each has its own, and only the faster is waited for. */
enum {
    LINE_BYTES = 512,
    BUFFERS = BOARD_WIFI_BAUD == BOARD_STLINK_BAUD ? 1 : PORTS,
    FASTER_BUFFER = BOARD_STLINK_BAUD > BOARD_WIFI_BAUD ? STLINK : WIFI
};

static const uart ports[PORTS] = {
    [WIFI] = {.registers = USART6,
              .sender = {.controller = DMA2, .stream = 6, .channel = 5},
              .divider = UART_DIVIDER(CLOCK_APB2_HZ, BOARD_WIFI_BAUD),
              .tx = BOARD_WIFI_TX,
              .rx = BOARD_WIFI_RX,
              .function = 8,
              .irq = IRQ_USART6},
    [STLINK] = {.registers = USART2,
                .sender = {.controller = DMA1, .stream = 6, .channel = 4},
                .divider = UART_DIVIDER(CLOCK_APB1_HZ, BOARD_STLINK_BAUD),
                .tx = BOARD_STLINK_TX,
                .rx = BOARD_STLINK_RX,
                .function = 7,
                .irq = IRQ_USART2},
};

static char outgoing[BUFFERS][LINE_BYTES];
static line_queue incoming[PORTS];
static uint8_t turn;

void unicycle_link_start(void) {
    enable_clocks(&RCC->APB2ENR, RCC_APB2ENR_USART6EN);
    enable_clocks(&RCC->APB1ENR, RCC_APB1ENR_USART2EN);
    for (size_t port = 0; port < PORTS; port++) {
        unicycle_uart_start(&ports[port], UART_INTERRUPT_EACH_BYTE);
    }
}

/* Commands come in by interrupt because a DMA ring would overflow unseen, and a command that has
 * lost its middle must not be obeyed. */
static void receive(const usart_registers *usart, line_queue *queue) {
    const uint32_t status = usart->SR;
    if ((status & (USART_SR_RXNE | USART_SR_ORE)) == 0) {
        return;
    }
    const char byte = (char)usart->DR;
    if ((status & (USART_SR_FE | USART_SR_NF)) != 0) {
        line_queue_spoil(queue);
    }
    unicycle_line_queue_put(queue, byte);
    if ((status & USART_SR_ORE) != 0) {
        line_queue_spoil(queue); /* the lost bytes came after this one */
    }
}

void unicycle_stm32f4_usart6_interrupt(void) {
    receive(ports[WIFI].registers, &incoming[WIFI]);
}

void unicycle_stm32f4_usart2_interrupt(void) {
    receive(ports[STLINK].registers, &incoming[STLINK]);
}

size_t unicycle_link_read(void *context, char *bytes, size_t capacity) {
    (void)context;
    return unicycle_line_queue_merge(incoming, &turn, bytes, capacity);
}

static bool buffer_is_free(size_t buffer) {
    for (size_t port = buffer; port < PORTS; port += BUFFERS) {
        if (uart_is_sending(&ports[port])) {
            return false;
        }
    }
    return true;
}

static void send_from(size_t buffer, const char *bytes, size_t count) {
    memcpy(outgoing[buffer], bytes, count);
    for (size_t port = buffer; port < PORTS; port += BUFFERS) {
        uart_send(&ports[port], outgoing[buffer], count);
    }
}

bool unicycle_link_write(void *context, const char *bytes, size_t count) {
    (void)context;
    if (count == 0 || count > LINE_BYTES || !buffer_is_free(FASTER_BUFFER)) {
        return count == 0;
    }
    for (size_t buffer = 0; buffer < BUFFERS; buffer++) {
        if (buffer_is_free(buffer)) {
            send_from(buffer, bytes, count);
        }
    }
    return true;
}
