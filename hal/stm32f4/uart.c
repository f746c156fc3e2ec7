#include "uart.h"

#include "core.h"

void unicycle_uart_start(const uart *port, uart_reception reception) {
    const bool by_dma = reception == UART_DMA_AND_INTERRUPT_AT_PAUSE;
    /* The pull-up keeps an unconnected line from receiving noise. */
    unicycle_gpio_configure(port->rx, PIN_FUNCTION(port->function) | PIN_PULL_UP);
    unicycle_gpio_configure(port->tx, PIN_FUNCTION(port->function));
    port->registers->BRR = port->divider;
    port->registers->CR3 = USART_CR3_DMAT | (by_dma ? USART_CR3_DMAR : 0);
    port->registers->CR1 =
        USART_CR1_UE | USART_CR1_TE | USART_CR1_RE | (by_dma ? USART_CR1_IDLEIE : USART_CR1_RXNEIE);
    enable_interrupt(port->irq);
}
