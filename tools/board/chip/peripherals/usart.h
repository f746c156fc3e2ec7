/* The serial ports, asynchronous, a byte at a time. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_USART_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_USART_H

#include "chip/base/device.h"

extern const device_model usart_model;

typedef struct usart_format {
    bool receiving;
    double baud;
    bool is_8n1; /* eight data bits and no parity */
} usart_format;
usart_format usart_format_of(const chip *mcu, device_id id);
/* A byte's stop bit has arrived, and the line may fall idle after it. */
void usart_receive(chip *mcu, device_id id, uint8_t byte, bool is_last);
/* Leaves the flags as they are after bytes that nothing took. */
void usart_overrun(chip *mcu, device_id id);

#endif
