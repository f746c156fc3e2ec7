/* The USARTs: 8 data bits, no parity, one stop bit, sending by DMA. */
#ifndef UNICYCLE_STM32F4_UART_H
#define UNICYCLE_STM32F4_UART_H

#include "dma.h"
#include "gpio.h"

typedef struct uart {
    usart_registers *registers;
    dma_route sender;
    uint16_t divider; /* from UART_DIVIDER() */
    gpio_pin tx, rx;
    uint8_t function; /* of both pins */
    uint8_t irq;
} uart;

#define UART_DIVIDER(bus_hz, baud) (((bus_hz) + (baud) / 2) / (baud))
#define UART_BYTE_US(baud) ((10 * 1000000U + (baud) / 2) / (baud))

typedef enum uart_reception {
    UART_INTERRUPT_EACH_BYTE,
    UART_DMA_AND_INTERRUPT_AT_PAUSE
} uart_reception;

/* The USART's clock must be on. */
void unicycle_uart_start(const uart *port, uart_reception reception);

static inline bool uart_is_sending(const uart *port) {
    return dma_is_busy(&port->sender);
}

/* Returns at once. The bytes must stay as they are while the port is sending. */
static inline void uart_send(const uart *port, const void *bytes, size_t count) {
    unicycle_dma_transfer(&port->sender, DMA_SEND, &port->registers->DR, bytes, count);
}

#endif
